using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes;

/// <summary>What the strategies promise for proofs with a branch above (10nR)^(n+2).</summary>
public class WideProofTests
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("PROOF_RECOMPILER_CASES"), out int cases)
        ? cases
        : 100;

    [Fact]
    public void On_random_trees_auto_is_no_wider_than_tight_nor_tight_than_paper()
    {
        int wide = 0;
        RandomProofs.Source.Seeded(Cases, random =>
        {
            BranchingProof input = RandomProofs.Next(random);
            if (new PassContext(ProofTree.From(input, Workers.Serial), TreeCost.Json, null, Workers.Serial).IsInputWide)
            {
                Interlocked.Increment(ref wide);
                ShouldBeOrdered(input);
            }
        });

        wide.Should().BeGreaterThan(Cases / 5);
    }

    /// <summary>Most directions are on a few of the variables, or made of a few levels, so that the test stays quick.</summary>
    [Fact]
    public void On_one_wide_branch_in_up_to_40_variables_the_same_holds_and_auto_meets_the_open_bound() =>
        RandomProofs.Source.Seeded(Cases / 8, random =>
        {
            (int n, int side) = (random.Next(2, 41), random.Next(1, 4));
            int bits = (int)TheoremSizes.Open(n, n * side) + random.Next(8, 64);
            int[] columns = [.. Enumerable.Range(0, n).Where(j => j < 2 || random.Next(n) < 10)];
            Integer[] point = Array.ConvertAll(columns, _ => (Integer)random.Next(side + 1));
            Row split =
                random.Next(2) == 0
                    ? random.HugeBranch(columns, point, bits)
                    : Row.Of(columns, Array.ConvertAll(columns, _ => Integer.Abs(random.Number(bits))), Integer.One << bits);
            BranchingProof input = Slab.Between(split, n, Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, 0, side)));

            if (new PassContext(ProofTree.From(input, Workers.Serial), TreeCost.Json, null, Workers.Serial).IsInputWide)
            {
                Recompilation auto = ShouldBeOrdered(input);
                ((long)Width(auto)).Should().BeLessThanOrEqualTo(TheoremSizes.Open(n, auto.Bound.Value.Radius!.Value));
                auto.Warnings.Should().BeEmpty();
            }
        });

    [Fact]
    public void The_summary_says_what_smaller_coefficients_cost()
    {
        using var folder = new TempFolder();
        Tool.Succeed("generate", "slab", "4", "200", "-o", folder["slab.json"]);
        Tool.Succeed("convert", folder["slab.json"], "-o", folder["bare.json"], "--form", "bare");

        RunResult run = Tool.Run("recompile", folder["bare.json"], "-o", folder["out.json"]);

        run.Error.Should().Match("*coefficients of * bits in place of 20? cost * stored bits more than the certified input's *");
        run.Error.Should().Contain("larger than the input, because its smaller coefficients take more stored bits");
    }

    [Fact]
    public void A_branch_that_stays_wide_is_named_with_the_cause()
    {
        BranchingProof input = Slab.Prove(6, 2000, seed: 1);
        var context = new PassContext(ProofTree.From(input, Workers.Serial), TreeCost.Json, TimeSpan.Zero, Workers.Serial);

        AutoPromises.Run(context);

        WideBranches.OnOpenBound(context, input).Should().Match("the open bound * is not met, because the time limit *: node 0 with * bits*");
    }

    [Fact]
    public void A_subtree_that_is_too_large_to_unroll_is_named_as_the_cause()
    {
        var cube = ProofTree.From(Hypercube.Prove(9), Workers.Serial);
        TreeNode wide = TreeNode.Split(Row.Dense([Integer.One << 500, 1], 0));
        (wide.Left, wide.Right, wide.Origin) = (cube.Root, cube.Root.Copy(), 0);
        var context = new PassContext(cube with { Root = wide }, TreeCost.Json, null, Workers.Serial);

        Pipeline.Run(context, [Unroller.Pass]);

        WideBranches.OnOpenBound(context, null).Should().Match("*because a subtree of more than 512 nodes *: node 0 with 501 bits");
    }

    private static Recompilation ShouldBeOrdered(BranchingProof input)
    {
        Recompilation[] results = [Run(Strategy.Auto), Run(Strategy.Tight), Run(Strategy.Paper)];
        results.Select(Width).Should().BeInAscendingOrder();
        results.Should().OnlyContain(result => result.Bound.Value.Met);
        return results[0];

        Recompilation Run(Strategy strategy)
        {
            Recompilation result = TreeRecompiler.Run(
                ProofTree.From(input, Workers.Serial),
                new() { Strategy = strategy },
                Workers.Serial,
                input
            );
            ProofChecker.Check(result.Tree.Flatten(Workers.Serial), Workers.Serial);
            return result;
        }
    }

    private static int Width(Recompilation result) => TreeSize.Of(result.Tree.Root).MaxBits;
}
