using System.Text.Json;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;
using ProofRecompiler.Tests.Reports;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Batches;

public sealed class BatchReportTests : BatchFolder
{
    private const string OddName = "=1+1,\"<b>&amp;]]>[red]\\\u001b[2J\nvalid: \u202eданные😀";
    private const string OddNameShown = "=1+1,\"<b>&amp;]]>[red]\\\\u001b[2J\\u000avalid: \\u202eданные😀";

    [Fact]
    public void The_JSON_report_has_the_figures_of_stats_also_for_a_file_that_is_up_to_date()
    {
        Put(ProofText.Chain(4), "a.json");
        Batch().ShouldExit(0);

        JsonElement entry = Tool.Spawn("batch", Folder["in"], "-o", Folder["out"], "--report", "-")
            .ShouldExit(0)
            .Json.GetProperty("files")[0];

        entry.GetProperty("status").GetString().Should().Be("up-to-date");
        entry.GetProperty("bound").GetProperty("nodes").GetInt32().Should().Be(9 + (4 * 2 * 5));
        foreach ((string side, string folder) in new[] { ("input", "in"), ("output", "out") })
        {
            Figures(entry.GetProperty(side))
                .Should()
                .Equal(Figures(Tool.Run("stats", Folder[$"{folder}/a.json"], "--json").Json));
        }

        static IEnumerable<string> Figures(JsonElement figures) =>
            figures.EnumerateObject().Skip(1).Select(figure => $"{figure.Name} {JsonSerializer.Serialize(figure.Value)}");
    }

    [Fact]
    public void The_CSV_report_has_a_line_for_each_file()
    {
        Put(ProofText.Chain(4), "a.json");
        Put(Invalid, "b.json");

        Batch("--report", Folder["r.csv"]).ShouldExit(1);

        Dictionary<string, string>[] rows = Csv("r.csv");
        rows.Select(row => (row["file"], row["status"], row["exitCode"], row["inputNodes"], row["outputNodes"]))
            .Should()
            .Equal(("a.json", "recompiled", "0", "9", "3"), ("b.json", "invalid", "1", "", ""));
        rows[0]["outputBytes"].Should().Be($"{new FileInfo(Folder["out/a.json"]).Length}");
        (rows[0]["strategy"], rows[0]["n"], rows[0]["radius"], rows[0]["boundBits"], rows[0]["openBits"])
            .Should()
            .Be(("auto", "1", "1", "30", "10"));
        rows[1]["message"].Should().Contain("not empty");
    }

    [Fact]
    public void The_columns_of_the_CSV_keep_their_places_for_good()
    {
        Put(Valid, "a.json");

        Batch("--report", Folder["r.csv"]).ShouldExit(0);

        File.ReadAllText(Folder["r.csv"])
            .Should()
            .StartWith(
                "file,claim,status,exitCode,output,inputNodes,outputNodes,inputMaxCoefficientBits,outputMaxCoefficientBits,"
                    + "inputStoredBits,outputStoredBits,inputBytes,outputBytes,boundMet,seconds,message,inputSha256,outputSha256,toolVersion,"
                    + "strategy,n,radius,boundBits,boundNodes,openBits,inputBitSize,outputBitSize"
            );
    }

    [Fact]
    public void A_shard_without_files_calls_nothing_valid()
    {
        Put(Valid, "a.json");

        Batch("--shard", "2/2").ShouldExit(0).Output.Should().EndWith("done: 0 files in shard 2/2\n");
    }

    [Fact]
    public void JUnit_tells_failures_from_errors()
    {
        Put(Valid, "a.json");
        Put(Invalid, "b.json");
        Put(Malformed, "c.json", "d.json");

        Batch("--junit", Folder["junit.xml"], "--quiet").ShouldExit(2).Output.Should().BeEmpty();

        XElement suite = XDocument.Load(Folder["junit.xml"]).Root!.Element("testsuite")!;
        ((int)suite.Attribute("tests"), (int)suite.Attribute("failures"), (int)suite.Attribute("errors")).Should().Be((4, 1, 2));
        suite
            .Elements("testcase")
            .Select(test => $"{test.Attribute("name")!.Value} {test.Elements().Single().Name}")
            .Should()
            .Equal("a.json system-out", "b.json failure", "c.json error", "d.json error");
    }

    [Fact]
    public void Names_stay_text_in_JSON_XML_CSV_and_on_the_terminal()
    {
        RunResult result = RunOnOddNames("--report", Folder["r.json"], "--report", Folder["r.csv"], "--junit", Folder["r.xml"]);

        Outputs.Should().Equal($"{OddName}.json");
        StatusesOf(Report("r.json")).Keys.Should().Equal($"{OddName}.json", $"{OddName}.vipr");
        Csv("r.csv").Select(row => row["file"]).Should().Equal($"'{OddNameShown}.json", $"'{OddNameShown}.vipr");
        XDocument
            .Load(Folder["r.xml"])
            .Descendants("testcase")
            .Select(test => test.Attribute("name")!.Value)
            .Should()
            .Equal($"{OddNameShown}.json", $"{OddNameShown}.vipr");
        foreach (string text in new[] { result.Output, result.Error })
        {
            text.Should().Contain(OddNameShown).And.NotContainAny("\u001b", "\u202e", "\nvalid:");
        }
    }

    [ProgramFact("chromium")]
    public void Names_stay_text_on_the_page()
    {
        RunOnOddNames("--report", Folder["r.html"]);

        JsonElement seen = Browser.Evaluate(
            File.ReadAllText(Folder["r.html"]).Replace("<body>", "<body data-ready>", StringComparison.Ordinal),
            "return texts('h1, td:first-child, :not(.bars) > b');"
        );

        // The tables are of the claims, the sizes, and the digests of what was written.
        (string valid, string invalid) = ($"{OddNameShown}.json", $"{OddNameShown}.vipr");
        seen.EnumerateArray()
            .Select(text => text.GetString())
            .Should()
            .Equal("2 files: 1 recompiled, 1 invalid", valid, invalid, valid, invalid, "total", valid);
    }

    private RunResult RunOnOddNames(params string[] options)
    {
        Put(Valid, $"{OddName}.json");
        Put(Invalid, $"{OddName}.vipr");
        return Batch([.. options, "--include", "=*"]).ShouldExit(1);
    }

    private Dictionary<string, string>[] Csv(string name)
    {
        using var parser = new TextFieldParser(Folder[name]) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            fields.Should().HaveSameCount(header);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return [.. rows];
    }
}
