using System.Text.Json;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Reports.MadeUpReports;

namespace ProofRecompiler.Tests.Reports;

public sealed class HtmlReportTests
{
    private const string Name = "</script><b>x</b>&amp;";

    private const string TwoSplits = $$$"""
        {"comment": "<i>note</i>", "variables": ["{{{Name}}}", "y"],
         "constraints": [{"a": [2, 0], "sense": "=", "b": 1}, {"a": [0, 1], "sense": ">=", "b": 0}, {"a": [0, 1], "sense": "<=", "b": 2}],
         "tree": [{"a": [1000, 1], "b": 500}, {"a": [0, 1], "b": 7}, {}, {}, {}]}
        """;

    [ProgramFact("chromium")]
    public void The_page_shows_what_changed_and_keeps_names_as_text()
    {
        JobReport report = Of(ProofText.Read(TwoSplits), name: "<u>in\u001b.json", edit: tree =>
        {
            TreeNode root = TreeNode.Split(Row.Dense([1, 0], 0), change: Change.Swapped);
            (root.Left, root.Right, root.Origin) = (TreeNode.Leaf(), TreeNode.Leaf(), 0);
            AddRepairCut(root.Right, Row.Dense([0, -3], 1));
            tree.Root.Become(root);
        });
        report.Remarks.Warnings.Add("<s>odd</s>");
        JsonElement seen = Browser.Evaluate(
            Page(report with { Bound = new(new TheoremBound(2, 3, 95, 41, true)) }),
            """
            const seen = {
              text: texts('h1, .verdict, .comment, .notes li'), injected: all('b:not(.bars b), i:not(.bars i), u, s').length,
              bars: texts('#histogram rect title').filter(text => !text.includes(': 0 ')),
              after: texts('.nodes code, .nodes .badge'), drawn: all('#plane .split').map(split => split.getAttribute('class')),
            };
            click('was 10 bits');
            return { ...seen, before: texts('.nodes code, .nodes .badge') };
            """
        );

        Texts(seen, "text")
            .Should()
            .Equal(@"<u>in\u001b.json → out.json", "Valid", "Within the theorem's bound", "<i>note</i>", "<s>odd</s>");
        seen.GetProperty("injected").GetInt32().Should().Be(0);
        Texts(seen, "after").Should().Equal($"{Name} ≤ 0", "swapped", "−3 y ≤ 1", "repair cut");
        Texts(seen, "before").Should().Equal($"1000 {Name} + y ≤ 500", "swapped", "y ≤ 7", "removed");
        Texts(seen, "drawn").Should().Equal("split before", "split before", "split swapped", "split repair");
        Texts(seen, "bars")
            .Should()
            .BeEquivalentTo(
                "before: 2 coefficients of 1 bits",
                "before: 1 coefficient of 3 to 4 bits",
                "before: 2 coefficients of 9 to 16 bits",
                "after: 2 coefficients of 1 bits",
                "after: 1 coefficient of 2 bits"
            );
    }

    [ProgramFact("chromium")]
    [Trait("Speed", "Slow")]
    public void A_chain_of_a_million_nodes_opens_in_few_rows_and_its_last_cut_can_be_reached()
    {
        const int Depth = 500_000;
        Node[] nodes =
        [
            .. Enumerable.Range(0, Depth).Select(level => Node.Branch(Row.Dense([1], -level))),
            .. Enumerable.Repeat(Node.Leaf(), Depth + 1),
        ];
        string page = Page(
            Of(new BranchingProof(Problem.OverIntegers(1, []), nodes), tree =>
                AddRepairCut(tree.Root.PreOrder().ElementAt(Depth), Row.Dense([7], 7))
            )
        );

        page.Length.Should().BeLessThan(5_000_000);
        JsonElement seen = Browser.Evaluate(
            page,
            """
            const rows = [all('.row').length];
            click('show more');
            rows.push(all('.row').length);
            click('repair cut');
            return { rows, found: texts('.found code, .found .badge, nav'), elements: all('*').length };
            """
        );

        seen.GetProperty("rows").EnumerateArray().Select(count => count.GetInt32()).Should().Equal(26, 226);
        Texts(seen, "found")
            .Should()
            .SatisfyRespectively(
                place => place.Should().EndWith("at depth 499,995"),
                row => row.Should().Be("7 x1 ≤ 7"),
                badge => badge.Should().Be("repair cut")
            );
        seen.GetProperty("elements").GetInt32().Should().BeLessThan(2000);
    }

    [ProgramFact("chromium")]
    public void A_cutting_plane_proof_is_a_chain_of_cuts_without_a_bound()
    {
        string page = Page(
            Of(
                ProofText.Read(
                    """
                    {"format": "cutting-plane-proof", "variables": 1, "constraints": [{"a": [2], "sense": "=", "b": 1}],
                     "cuts": [{"a": [1], "b": 0}, {"a": [-1], "b": -1}]}
                    """
                )
            )
        );

        JsonElement seen = Browser.Evaluate(page, "return { texts: texts('.verdict, .nodes code, .changes button') };");

        Texts(seen, "texts").Should().Equal("Valid", "kept: 2 ›", "x1 ≤ 0", "−x1 ≤ −1");
    }

    [ProgramFact("chromium")]
    public void The_page_of_the_thin_segment_shows_its_substituted_branch_and_its_repair_cut()
    {
        using var folder = new TempFolder();
        Tool.Run(
                "recompile",
                Repository.Sample("thin-segment.json"),
                "-o",
                folder["out.json"],
                "--strategy",
                "tight",
                "--report",
                folder["r.html"]
            )
            .ShouldExit(0);

        JsonElement seen = Browser.Evaluate(
            File.ReadAllText(folder["r.html"]),
            """
            return { tree: texts('.verdict, .nodes .badge, .nodes .link'), drawn: all('#plane .split').map(split => split.getAttribute('class')) };
            """
        );

        Texts(seen, "tree")
            .Should()
            .StartWith(["Valid", "Within the theorem's bound", "substituted", "was 200 bits", "repair cut"]);
        Texts(seen, "drawn").Distinct().Should().Equal("split before", "split substituted", "split repair");
    }

    [Fact]
    public void The_page_names_no_other_file_or_host()
    {
        string page = Page(Of(ProofText.Read(TwoSplits))).Replace("http://www.w3.org/2000/svg", "", StringComparison.Ordinal);

        page.Should().Contain("default-src 'none'").And.NotContainAny("://", "src=", "href=", "url(", "@import");
    }

    private static string[] Texts(JsonElement parent, string key) =>
        [.. parent.GetProperty(key).EnumerateArray().Select(item => item.GetString()!)];
}
