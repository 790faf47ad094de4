using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Loading;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes;

public class RowShortenerTests
{
    [Fact]
    public void The_leaves_of_a_slab_cite_short_lemmas_in_place_of_its_long_rows()
    {
        BranchingProof slab = Slab.Prove(4, 2000, seed: 1);

        Recompilation shortened = Run(slab, "unroll,shorten-rows");

        TreeNode[] lemmas = [.. shortened.Tree.Root.PreOrder().Where(node => node.IsLemma)];
        lemmas.Should().HaveCount(2);
        lemmas.Max(lemma => lemma.LeftEdge!.Row.MaxBits).Should().BeLessThanOrEqualTo((int)shortened.Bound.Value.OpenBits!.Value);
        Bits(shortened).Should().BeLessThan(Bits(Run(slab, "unroll")) * 2 / 3);
    }

    [Fact]
    public void A_row_stays_where_a_variable_has_no_stated_bound_to_cancel_its_rounding()
    {
        BranchingProof slab = Slab.Prove(4, 2000, seed: 1);
        ProofTree tree = Run(slab, "unroll").Tree;
        Problem widened = slab.Problem with
        {
            Variables = [.. slab.Problem.Variables, "z"],
            IsInteger = [.. slab.Problem.IsInteger, false],
            Constraints =
            [
                .. slab.Problem.Constraints.Select(row => row.Row.Count == 1 ? Widened(row) : row),
                .. Constraint.Bounds(4, 0, 0),
            ],
        };
        BranchingProof flat = tree.Flatten(Workers.Serial);
        var bare = new BranchingProof(widened, [.. flat.Nodes.Select(node => node with { Farkas = null })]);
        BranchingProof input = LeafCertifier.Certify(bare, mend: false, Workers.Serial).Tree.Flatten(Workers.Serial);

        Run(input, "shorten-rows").Tree.Root.PreOrder().Should().NotContain(node => node.IsLemma);

        // x ≤ b becomes x + z ≤ b, where z is 0.
        static Constraint Widened(Constraint bound) =>
            bound with { Row = new([bound.Row.Columns[0], 4], [bound.Row.Values[0], 1], bound.Row.Bound, bound.Row.Denominator) };
    }

    [Fact]
    public void Random_slabs_stay_valid_and_within_the_node_budget_and_never_grow() =>
        RandomProofs.Source.Seeded(20, random =>
        {
            BranchingProof slab = Slab.Prove(random.Next(2, 6), random.Next(300, 1500), random.Next());
            (string first, bool forVipr) = (random.Next(2) == 0 ? "unroll" : "substitute", random.Next(2) == 0);
            TreeCost cost = forVipr ? TreeCost.Vipr : TreeCost.Json;

            Recompilation shortened = Run(slab, $"{first},shorten-rows", forVipr);

            shortened.Bound.Value.Met.Should().BeTrue();
            cost.Of(shortened.Tree.Root).Should().BeLessThanOrEqualTo(cost.Of(Run(slab, first, forVipr).Tree.Root));
        });

    private static long Bits(Recompilation result) => TreeCost.Json.Of(result.Tree.Root);

    private static Recompilation Run(BranchingProof input, string passes, bool forVipr = false)
    {
        var options = new RecompileOptions { Passes = passes, ForVipr = forVipr };
        Recompilation result = TreeRecompiler.Run(ProofTree.From(input, Workers.Serial), options, Workers.Serial, input);
        ProofChecker.Check(result.Tree.Flatten(Workers.Serial), Workers.Serial);
        return result;
    }
}
