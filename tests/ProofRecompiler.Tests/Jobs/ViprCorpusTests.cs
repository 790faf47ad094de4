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
    [InlineData("MANN_a9", 6_579)]
    [InlineData("Side-cuts", 1_390)]
    [InlineData("bell5-cuts", 354_597)]
    [InlineData("egout-cuts", 30_245)]
    [InlineData("egout", 29_634)]
    [InlineData("enigma", 6_070)]
    [InlineData("flugpl-cuts", 2_024)]
    [InlineData("flugpl", 2_024)]
    [InlineData("gt2-cuts", 21_880)]
    [InlineData("lseu-cuts", 126_672)]
    [InlineData("p0548-cuts", 164_562)]
    [InlineData("stein27_inf-cuts", 101_628)]
    [InlineData("stein27_inf", 116_490)]
    public void No_output_is_a_tenth_above_its_recorded_size(string name, long bytes) =>
        Recompile($"vipr/{name}.vipr.gz").Should().BeLessThanOrEqualTo(bytes * 11 / 10);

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

    /// <summary>Returns the bytes of the output, once the independent checker has accepted it.</summary>
    private static long Recompile(string name, params string[] options)
    {
        using var folder = new TempFolder();
        Tool.Run(["recompile", Corpus.File(name), "-o", folder["out.vipr"], .. options]).ShouldExit(0);
        long bytes = new FileInfo(folder["out.vipr"]).Length;
        if (bytes <= MostOracleBytes)
        {
            Corpus.CheckVipr(folder["out.vipr"], "--against", Corpus.File(name)).ShouldExit(0);
        }

        return bytes;
    }
}
