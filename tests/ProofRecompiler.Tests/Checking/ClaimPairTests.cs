using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Checking;

/// <summary>Pairs of files about one problem, of which the first does or does not prove the second's claim.</summary>
public class ClaimPairTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "ProofRecompiler.Tests", "Fixtures", "claims");

    public static TheoryData<string> Pairs => [.. File.ReadLines(Path.Combine(Folder, "pairs.tsv")).Skip(1)];

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Against_passes_exactly_where_the_claim_follows(string pair)
    {
        string[] cells = pair.Split('\t');
        RunResult run = Tool.Run("verify", Path.Combine(Folder, cells[0]), "--against", Path.Combine(Folder, cells[1]));
        $"{run.ExitCode}".Should().Be(cells[2], cells[3]);
        run.Output.Should().StartWith(run.ExitCode == 0 ? "valid:" : "invalid:");
    }
}
