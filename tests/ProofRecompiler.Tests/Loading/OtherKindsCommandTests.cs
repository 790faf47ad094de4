using ProofRecompiler.Families;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Loading;

/// <summary>Enumerative and cutting-plane proofs at the command line.</summary>
public sealed class OtherKindsCommandTests : IDisposable
{
    private const string Diagonal = """
        "variables":2,"constraints":[{"a":[1,-1],"sense":"=","b":"1/2"},{"a":[1,0],"sense":">=","b":0},{"a":[1,0],"sense":"<=","b":40}]
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("enumerative.json", "convert", typeof(BranchingProof))]
    [InlineData("enumerative.json", "recompile", typeof(BranchingProof))]
    [InlineData("enumerative.json", "convert --to cutting-planes", typeof(CuttingPlaneProof))]
    [InlineData("cutting-planes.json", "convert", typeof(CuttingPlaneProof))]
    [InlineData("cutting-planes.json", "recompile", typeof(CuttingPlaneProof))]
    [InlineData("cutting-planes.json", "convert --to branching", typeof(BranchingProof))]
    [InlineData("thin-segment.json", "convert --to cutting-planes", typeof(CuttingPlaneProof))]
    [InlineData("optimum.json", "convert --to cutting-planes", typeof(CuttingPlaneProof))]
    public void Each_kind_comes_out_certified_in_both_formats(string sample, string command, Type kind)
    {
        foreach (string output in (string[])[folder["out.vipr"], folder["out.json"]])
        {
            Tool.Succeed([.. command.Split(' '), Repository.Sample(sample), "-o", output]);
            Tool.Succeed("verify", output, "--against", Repository.Sample(sample));
        }

        ProofText.Load(folder["out.json"]).Should().BeOfType(kind);
        FiguresOf(folder["out.json"]).IsCertified.Should().BeTrue();
    }

    [Theory]
    [InlineData(
        "cutting-plane-proof",
        """ "cuts":[{"a":[1,-1],"b":-1}] """,
        "cut 0 (line 1): x1 - x2 <= -1 is no Chvátal-Gomory cut"
    )]
    [InlineData("cutting-plane-proof", """ "cuts":[{"a":[1,-1],"b":0,"from":{"rows":{"1":1}}}] """, "--mend")]
    [InlineData("cutting-plane-proof", """ "cuts":[] """, "the cuts do not empty K")]
    [InlineData(
        "enumerative-proof",
        """ "tree":{"a":[1,0],"lower":0.25,"upper":0.75,"children":[]} """,
        "node 0 (line 1): x1 goes below its bound 1/4"
    )]
    [InlineData("enumerative-proof", """ "tree":{} """, "the node is not empty")]
    public void A_false_proof_exits_1_in_every_command(string format, string body, string cause)
    {
        string input = Write(format, body),
            output = folder["out.json"];
        foreach (
            string[] command in (string[][])
                [
                    ["verify"],
                    ["recompile", "-o", output],
                    ["convert", "--to", "cutting-planes", "-o", output],
                ]
        )
        {
            RunResult result = Tool.Run([.. command, input]);

            result.ExitCode.Should().Be(1);
            result.Error.Should().Contain(cause);
        }

        folder.Files.Should().Equal("in.json");
    }

    [Fact]
    public void A_tree_that_is_no_chain_is_refused_by_its_line()
    {
        RunResult result = Tool.Run(
            "convert",
            Repository.Sample("lemma.json"),
            "--to",
            "cutting-planes",
            "-o",
            folder["out.json"]
        );

        result.ExitCode.Should().Be(2);
        result.Error.Should().MatchRegex(@"node 0 \(line \d+\): it is a lemma");
    }

    [Fact]
    public void Repeated_directions_give_ever_stronger_cuts()
    {
        string[] pair = ["""{"a":[-1,-2]}""", """{"a":[-2,-1]}"""];
        string input = Write(
            "cutting-plane-proof",
            $"\"cuts\":[{string.Join(',', Enumerable.Range(0, 400).Select(i => pair[i % 2]))}]"
        );

        Tool.Succeed("convert", input, "-o", folder["out.json"]);

        Cut[] cuts = ((CuttingPlaneProof)ProofText.Load(folder["out.json"])).Cuts;
        cuts.Length.Should().BeInRange(100, 399);
        cuts.Where(cut => cut.Direction.Equals(cuts[0].Direction))
            .Select(cut => cut.Bound.Value)
            .Should()
            .BeInDescendingOrder()
            .And.OnlyHaveUniqueItems();
    }

    [Fact]
    public void An_enumeration_may_be_tangent_to_its_ellipsoid()
    {
        const string point = """{"a":[0,1],"lower":0.5,"upper":0.5,"children":[]}""";
        string input = folder.Write(
            "in.json",
            $$$"""
            {"format":"enumerative-proof","variables":2,"constraints":[],"ellipsoid":{"center":[0.5,0.5],"matrix":[[1,0],[0,1]],"radiusSquared":0.25},
             "tree":{"a":[1,0],"lower":0,"upper":1,"children":[{{{point}}},{{{point}}}]}}
            """
        );

        Tool.Succeed("verify", input);
        Tool.Succeed("convert", input, "--to", "cutting-planes", "-o", folder["out.json"]);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("tight")]
    [InlineData("auto")]
    public void Huge_cuts_become_small_and_no_more(string strategy)
    {
        string huge = new('7', 300),
            input = Write(
                "cutting-plane-proof",
                $$"""
                "cuts":[{"a":["{{huge}}","-{{huge}}"]},{"a":[1,0]}]
                """
            );

        Tool.Succeed(
            "recompile",
            input,
            "-o",
            folder["out.json"],
            "--strategy",
            strategy,
            "--max-bits",
            "2",
            "--report",
            folder["report.json"]
        );

        FiguresOf(folder["out.json"]).Should().BeEquivalentTo(new { Cuts = 1, MaxCoefficientBits = 1 });
        File.ReadAllText(folder["report.json"]).Should().Contain("reduce-cuts");
    }

    [Fact]
    public void Cuts_recompile_to_the_same_bytes_on_any_cores_and_never_grow()
    {
        string input = TseitinCuts();

        Tool.Succeed("recompile", input, "-o", folder["one.json"], "--jobs", "1");
        Tool.Succeed("recompile", input, "-o", folder["two.json"], "--jobs", "2");
        Tool.Succeed("recompile", folder["one.json"], "-o", folder["again.json"]);

        File.ReadAllBytes(folder["two.json"]).Should().Equal(File.ReadAllBytes(folder["one.json"]));
        new[] { input, folder["one.json"], folder["again.json"] }
            .Select(path => FiguresOf(path).StoredBits)
            .Should()
            .BeInDescendingOrder();
    }

    [Theory]
    [InlineData("--max-bits", "1", "recompiled cuts: cut ")]
    [InlineData("--time-limit", "0", "--time-limit ran out")]
    public void A_missed_target_exits_3_and_writes_nothing(string option, string value, string cause)
    {
        RunResult result = Tool.Run("recompile", TseitinCuts(), "-o", folder["out.json"], option, value);

        result.ExitCode.Should().Be(3);
        result.Error.Should().Contain(cause);
        folder.Files.Should().NotContain("out.json");
    }

    private static Figures FiguresOf(string path) => FigureCounter.Measure(ProofText.Load(path), Workers.Serial);

    private string Write(string format, string body) => folder.Write("in.json", $"{{\"format\":\"{format}\",{Diagonal},{body}}}");

    private string TseitinCuts()
    {
        string source = folder.Write(
            "grid.json",
            ProofText.Write(Tseitin.Prove(TseitinGraphs.Grid(3).ToFormula(), byVariables: false, default))
        );
        Tool.Succeed("convert", source, "--to", "cutting-planes", "-o", folder["cuts.json"]);
        return folder["cuts.json"];
    }
}
