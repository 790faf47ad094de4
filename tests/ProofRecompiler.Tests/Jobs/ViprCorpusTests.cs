using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

[Trait("Speed", "Slow")]
public class ViprCorpusTests
{
    /// <summary>The independent checkers are in Python, and take too long on anything larger.</summary>
    private const int MostOracleBytes = 500_000;

    public static TheoryData<string> Valid =>
        [
            .. Corpus.Names("vipr-examples", "*.vipr"),
            .. Corpus.Names("vipr-complete", "*.gz").Where(name => !name.Contains("lseu.", StringComparison.Ordinal)),
        ];

    public static TheoryData<string> Damaged => [.. Corpus.Names("vipr-damaged", "*.gz")];

    public static TheoryData<string> Refused => [.. Corpus.Names("invalid", "*.vipr"), .. Corpus.Names("malformed", "*.vipr")];

    public static TheoryData<string> SmallJson =>
        [.. Corpus.Names("json", "*.json*").Where(name => new FileInfo(Corpus.File(name)).Length < 20_000)];

    [CorpusTheory]
    [MemberData(nameof(Valid))]
    public void Valid_files_verify_and_recompile(string name)
    {
        Tool.Run("verify", Corpus.File(name)).ShouldExit(0);
        Recompile(name);
    }

    [CorpusTheory]
    [MemberData(nameof(Damaged))]
    public void Damaged_files_need_mending(string name)
    {
        Tool.Run("verify", Corpus.File(name))
            .ShouldExit(1)
            .Error.Should()
            .MatchRegex(@"step \S+ \(line \d+\).*differ by.*--mend");
        Recompile(name, "--mend");
    }

    [CorpusTheory]
    [MemberData(nameof(Refused))]
    public void Invalid_and_malformed_files_are_refused_with_or_without_mending(string name)
    {
        using var folder = new TempFolder();
        int exitCode = name.StartsWith("invalid", StringComparison.Ordinal) ? 1 : 2;

        Tool.Run("verify", Corpus.File(name)).ShouldExit(exitCode);
        Tool.Run("recompile", Corpus.File(name), "-o", folder["out.vipr"]).ShouldExit(exitCode);
        Tool.Run("recompile", Corpus.File(name), "-o", folder["out.vipr"], "--mend").ShouldExit(exitCode);
        folder.Files.Should().BeEmpty();
    }

    [CorpusTheory]
    [MemberData(nameof(SmallJson))]
    public void Json_keeps_its_problem_and_claim_through_vipr(string name)
    {
        using var folder = new TempFolder();

        Tool.Run("convert", Corpus.File(name), "-o", folder["out.vipr"]).ShouldExit(0);
        Tool.Run("convert", folder["out.vipr"], "-o", folder["back.json"]).ShouldExit(0);

        Corpus.CheckVipr(folder["out.vipr"]).ShouldExit(0);
        Corpus.CheckProof(folder["back.json"], "--against", Corpus.File(name)).ShouldExit(0);
    }

    [CorpusFact]
    public void The_bytes_do_not_depend_on_the_jobs()
    {
        using var folder = new TempFolder();

        Tool.Run("recompile", Corpus.File("vipr/egout-cuts.vipr.gz"), "-o", folder["one.vipr"], "--jobs", "1").ShouldExit(0);
        Tool.Run("recompile", Corpus.File("vipr/egout-cuts.vipr.gz"), "-o", folder["four.vipr"], "--jobs", "4").ShouldExit(0);

        File.ReadAllText(folder["four.vipr"]).Should().Be(File.ReadAllText(folder["one.vipr"]));
    }

    /// <summary>The independent checker must accept the output.</summary>
    private static void Recompile(string name, params string[] options)
    {
        using var folder = new TempFolder();
        Tool.Run(["recompile", Corpus.File(name), "-o", folder["out.vipr"], .. options]).ShouldExit(0);
        if (new FileInfo(folder["out.vipr"]).Length <= MostOracleBytes)
        {
            Corpus.CheckVipr(folder["out.vipr"], "--against", Corpus.File(name)).ShouldExit(0);
        }
    }
}
