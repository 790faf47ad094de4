using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Cuts;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Loading;

public class CuttingPlaneTests
{
    private static readonly Workers Serial = Workers.Serial;
    private static readonly SparseVector Across = new([0, 1], [1, -1]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bare_directions_give_cuts_at_least_as_strong(bool overEllipsoid) =>
        RandomEnumerations.ForAll(40, overEllipsoid, source =>
        {
            CuttingPlaneProof full = EnumToCP.Convert(source, Serial);

            CuttingPlaneProof certified = Certify(full.Problem, [.. full.Cuts.Select(cut => new Cut(cut.Direction, null, null))]);

            ProofChecker.Check(certified, Serial);
            certified.Cuts.Length.Should().BeLessThanOrEqualTo(full.Cuts.Length);
        });

    [Fact]
    public void Cuts_survive_the_trip_through_a_tree() => RandomEnumerations.ForAll(30, false, source =>
        {
            CuttingPlaneProof cuts = EnumToCP.Convert(source, Serial);

            BranchingProof tree = CutChain.ToBranching(cuts);

            ProofChecker.Check(tree, Serial);
            tree.Nodes.Should().HaveCount((2 * cuts.Cuts.Length) + 1);
            CuttingPlaneProof back = ToCuts(tree);
            ProofChecker.Check(back, Serial);
            back.Cuts.Select(cut => (cut.Direction, cut.Bound))
                .Should()
                .Equal(cuts.Cuts.Select(cut => (cut.Direction, cut.Bound)));
        });

    [Fact]
    public void A_chain_with_its_leaves_on_the_left_converts()
    {
        CuttingPlaneProof cuts = ToCuts(Diagonal.Prove(4));

        ProofChecker.Check(cuts, Serial);
        cuts.Cuts.Should().HaveCount(9);
    }

    [Fact]
    public void A_tree_that_is_no_chain_is_refused()
    {
        FluentActions
            .Invoking(() => ToCuts(Hypercube.Prove(2)))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("node 0: it branches further on both sides*");
        FluentActions
            .Invoking(() => ToCuts(ExtendedHypercube.ProveBySplitCuts(2)))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("node 0: it is a lemma*");
    }

    [Fact]
    public void An_omitted_right_hand_side_is_the_strongest()
    {
        Problem problem = Diagonal.Prove(5).Problem;
        Certify(problem, [new(new([1], [3]), null, null), new(Across, null, null)])
            .Cuts.Select(cut => cut.Bound)
            .Should()
            .Equal(13, 0);

        // The goal row x1 < 4 is strict, so 4 is not reached.
        Certify(
            problem with
            {
                Claim = new Claim.Range(new(false, new([0], [1])), 4, null),
            },
            [new(new([0], [1]), null, null), new(Across, null, null)]
        )
            .Cuts[0]
            .Bound.Should()
            .Be((Fraction)3);
    }

    [Fact]
    public void Faults_are_named()
    {
        Problem problem = Diagonal.Prove(5).Problem;
        Refused(problem, [new(Across, -1, null)], "cut 0: x1 - x2 <= -1 is no Chvátal-Gomory cut*x1 = *");
        Refused(problem, [new(new([1], [1]), null, null)], "the cuts do not empty K*");
        Refused(problem, [new(Across, Fraction.Of(1, 4), null)], "cut 0: the cut*not an integer");
        Refused(
            problem with
            {
                Constraints = problem.Constraints[..2],
            },
            [new(new([0], [1]), null, null)],
            "cut 0: x1 has no upper bound*"
        );
        Refused(problem with { IsInteger = [true, false] }, [new(Across, 0, null)], "cut 0: the cut*continuous variable x2");

        static void Refused(Problem problem, Cut[] cuts, string message) =>
            FluentActions.Invoking(() => Certify(problem, cuts)).Should().Throw<InvalidProofException>().WithMessage(message);
    }

    [Fact]
    public void A_wrong_certificate_is_refused_unless_it_is_mended()
    {
        var proof = new CuttingPlaneProof(Diagonal.Prove(5).Problem, [new(Across, 0, [new(RowSource.Constraint, 0, 2)])], null);

        FluentActions
            .Invoking(() => CutCertifier.Certify(proof, null, Serial))
            .Should()
            .Throw<InvalidProofException>()
            .WithMessage("cut 0:*--mend*");
        List<string> mended = [];
        CuttingPlaneProof certified = CutCertifier.Certify(proof, mended, Serial);
        ProofChecker.Check(certified, Serial);
        mended.Should().ContainSingle().Which.Should().StartWith("cut 0:");
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void Recompiling_keeps_a_proof_valid_and_no_longer(bool overEllipsoid, bool keepSmallCuts) =>
        RandomEnumerations.ForAll(60, overEllipsoid, source =>
        {
            CuttingPlaneProof input = EnumToCP.Convert(source, Serial);

            CuttingPlaneProof output = CookCoullardTuran.Recompile(input, keepSmallCuts, CancellationToken.None);

            ProofChecker.Check(output, Serial);
            output.Cuts.Length.Should().BeLessThanOrEqualTo(input.Cuts.Length);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Recompiling_removes_a_huge_multiple_of_a_face(bool throughContinuousVariable)
    {
        // x1 - x2 = 1/2 on the plane x1 + x2 + x3 = 0, which is stated directly or as two rows that share the continuous x4.
        Constraint[] plane = throughContinuousVariable
            ? [Constraint.Of(new([0, 3], [1, 3]), Sense.AtMost, 0), Constraint.Of(new([1, 2, 3], [1, 1, -3]), Sense.AtMost, 0)]
            : [Constraint.Of(new([0, 1, 2], [1, 1, 1]), Sense.AtMost, 0)];
        Constraint[] rows =
        [
            .. Diagonal.Prove(5).Problem.Constraints,
            .. plane,
            Constraint.Of(new([0, 1, 2], [1, 1, 1]), Sense.AtLeast, 0),
        ];
        Integer huge = (Integer.One << 1000) + 7;
        CuttingPlaneProof input = Certify(
            new(Problem.DefaultNames(4), [true, true, true, false], rows),
            [new(new([0, 1, 2], [huge + 1, huge - 1, huge]), null, null)]
        );

        CuttingPlaneProof output = CookCoullardTuran.Recompile(input, true, CancellationToken.None);

        ProofChecker.Check(output, Serial);
        FigureCounter.Measure(output, Serial).MaxCoefficientBits.Should().Be(1);
    }

    private static CuttingPlaneProof Certify(Problem problem, Cut[] cuts) =>
        CutCertifier.Certify(new(problem, cuts, null), null, Serial);

    private static CuttingPlaneProof ToCuts(BranchingProof tree) =>
        CutChain.ToCuts(ProofTree.From(tree, Serial), node => tree.Place("node", node));
}
