using ProofRecompiler.Documents;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using Rationals;

namespace ProofRecompiler.Tests;

public sealed class ProofFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_proof_is_recompiled_verified_and_measured()
    {
        var original = new ProofFile(Repository.Sample("gomory-10.json"));
        WrittenProof written = original.Recompile(folder["small.json"]);
        var small = new ProofFile(folder["small.json"]);

        written.InputBytes.Should().Be(new FileInfo(Repository.Sample("gomory-10.json")).Length);
        written.OutputBytes.Should().Be(new FileInfo(folder["small.json"]).Length);
        small.Verify(against: Repository.Sample("gomory-10.json")).Bound.HasValue.Should().BeFalse();
        small.Measure().StoredBits.Should().BeLessThan(original.Measure().StoredBits / 2);
    }

    [Fact]
    public void A_proof_in_memory_tells_its_claim()
    {
        ProvenClaim claim = new ProofFile("answer", () =>
            new MemoryStream(File.ReadAllBytes(Repository.Sample("optimum.json")))
        ).Verify();
        (claim.Text, claim.Bound).Should().Be(("the maximum of x is 3", new Rational(3)));
    }

    [Fact]
    public void Mending_is_asked_for_and_listed()
    {
        string wrong = Repository.Fixture("invalid/wrong-multiplier.json");
        new ProofFile(wrong).Invoking(file => file.Convert(folder["out.json"])).Should().Throw<InvalidProofException>();
        new ProofFile(wrong) { Mend = true }
            .Convert(folder["out.json"], ProofKind.Branching)
            .Mended.Should()
            .ContainSingle()
            .Which.Should()
            .StartWith("node 1");
    }

    [Fact]
    public void Limits_and_cancellation_stop_the_work_and_leave_nothing()
    {
        string sample = Repository.Sample("gomory-10.json");
        new ProofFile(sample) { Limits = new() { MaxNodes = 100 } }
            .Invoking(file => file.Recompile(folder["out.json"]))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*more than 100 nodes*");
        new ProofFile(sample)
            .Invoking(file => file.Recompile(folder["out.json"], cancellation: new(canceled: true)))
            .Should()
            .Throw<OperationCanceledException>();
        folder.Files.Should().BeEmpty();
    }

    // The files stand for those that users hold. They are never edited or written again.
    [Theory]
    [InlineData("branching.json", "the maximum of x is 3", 5, 36)]
    [InlineData("ellipsoid.json", "the problem has no integer solution", 3, 11)]
    [InlineData("enumerative.json", "the problem has no integer solution", 4, 44)]
    [InlineData("cutting-planes.json", "the problem has no integer solution", 0, 17)]
    [InlineData("certificate.vipr", "the maximum of x is 3", -1, -1)]
    public void A_stored_version_1_file_still_opens(string name, string claim, int nodes, int storedBits)
    {
        string path = Repository.Fixture($"version-1/{name}");
        var file = new ProofFile(path);
        file.Verify().Text.Should().Be(claim);
        file.Recompile(folder["out.json"]);
        new ProofFile(folder["out.json"]).Verify().Text.Should().Be(claim);
        if (nodes >= 0)
        {
            (file.Measure().Nodes, file.Measure().StoredBits).Should().Be((nodes, storedBits));
        }
    }
}
