using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Families;

public class FamilyTests
{
    private static readonly Workers Serial = Workers.Serial;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void The_fixed_families_are_certified_and_have_their_stated_size(int n)
    {
        Checked(Hypercube.Prove(n)).Leaves.Should().Be(1 << n);
        Checked(ExtendedHypercube.Prove(n)).Leaves.Should().Be(1 << n);
        Checked(ExtendedHypercube.ProveBySplitCuts(n)).Should().BeEquivalentTo(new { Lemmas = n, Nodes = (4 * n) + 1 });
        Checked(Diagonal.Prove(n - 1)).Depth.Should().Be((2 * n) - 1);
        Checked(ThinSegment.Prove(Integer.One << (100 * n))).MaxCoefficientBits.Should().Be((100 * n) + 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(1000)]
    public void A_slab_has_coefficients_of_the_length_asked_for(int bits)
    {
        BranchingProof proof = Slab.Prove(4, bits, seed: 1);

        Checked(proof).Nodes.Should().Be(3);
        proof.Nodes[0].Split.Values.Should().HaveCount(4).And.OnlyContain(value => value.BitLength == bits);
    }

    [Fact]
    public void Branch_and_cut_grows_large_coefficients() =>
        Checked(Gomory.Prove(6, seed: 1, Serial)).MaxCoefficientBits.Should().BeGreaterThan(64);

    [Fact]
    public void The_seed_alone_decides_a_random_family()
    {
        foreach (
            Func<int, Proof> family in new Func<int, Proof>[]
            {
                seed => Slab.Prove(3, 90, seed),
                seed => Gomory.Prove(4, seed, Serial),
                seed => ClosestVector.Prove(4, seed, default),
            }
        )
        {
            family(1)
                .Measure(Serial)
                .Should()
                .BeEquivalentTo(FigureCounter.Measure(family(1), Serial))
                .And.NotBeEquivalentTo(FigureCounter.Measure(family(2), Serial));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void A_closest_vector_proof_converts_to_both_other_kinds(int n)
    {
        EnumerativeProof proof = ClosestVector.Prove(n, seed: 1, default);

        Checked(EnumToBranching.Convert(proof, Serial).Flatten(Serial)).Nodes.Should().BeInRange(3, 5 * proof.Nodes.Length);
        Checked(EnumToCP.Convert(proof, Serial)).Cuts.Should().BeInRange(1, (2 * proof.Nodes.Length) - 1);
    }

    [Fact]
    public void A_closest_vector_proof_has_the_largest_radius_that_holds_no_point()
    {
        Ellipsoid body = ClosestVector.Prove(2, seed: 3, default).Problem.Ellipsoid;
        var wider = Ellipsoid.TryCreate(body.Center, body.Matrix, body.RadiusSquared + 1);

        IEnumerable<Fraction[]> near =
            from x in Enumerable.Range(-20, 41)
            from y in Enumerable.Range(-20, 41)
            select new Fraction[] { body.Center[0].Floor() + x, body.Center[1].Floor() + y };

        near.Should().Contain(point => wider.Contains(point)).And.NotContain(point => body.Contains(point));
    }

    private static Figures Checked(Proof proof)
    {
        ProofChecker.Check(proof, Serial);
        return FigureCounter.Measure(proof, Serial);
    }
}
