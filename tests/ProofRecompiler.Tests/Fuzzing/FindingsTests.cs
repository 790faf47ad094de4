using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Fuzzing;

/// <summary>Inputs of the kinds that the fuzzer has tripped on.</summary>
public sealed class FindingsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_huge_label_is_cut_short_in_a_message()
    {
        string path = folder.Write(
            "in.vipr",
            $$"""VER 1.0 VAR 1 x INT 0 OBJ min 0 CON 0 0 RTP infeas SOL 0 DER 1 {{new string('d', 100_000)}} G 1 0 { lin 0 } -1"""
        );
        Tool.Run("verify", path).ShouldExit(1).Error.Should().Contain($"step {new string('d', 40)}... (line 1)");
    }

    [Fact]
    public void Mending_gives_up_on_an_endless_search()
    {
        // The steps do not follow, and y has no upper bound.
        string path = folder.Write(
            "in.vipr",
            """
            VER 1.0 VAR 2 x y INT 2 0 1 OBJ min 0
            CON 2 0 r0 E 1/2 2 0 1e60 1 1/18446744073709551616 r1 G 0 1 1 1
            RTP infeas SOL 0 DER 5
            a L 0 2 0 1e60 1 1 { asm } -1
            b G 1 2 0 1e60 1 1 { asm } -1
            c G 1 0 { lin 2 0 -1 2 1 } -1
            d G 1 0 { lin 2 0 1 3 -1 } -1
            e G 1 0 { uns 4 2 5 3 } -1
            """
        );
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        new ProofFile(path) { Mend = true }
            .Invoking(file => file.Convert(folder["out.json"], cancellation: patience.Token))
            .Should()
            .Throw<InvalidProofException>();
    }
}
