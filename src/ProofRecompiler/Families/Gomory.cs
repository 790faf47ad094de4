using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// Exact branch and cut on a random market split problem: a few equalities with coefficients below 100, over 0 ≤ x ≤ 3. Each
/// Gomory mixed-integer cut about doubles the bits of the one before it, as in any exact cutting loop.
/// </summary>
internal sealed class Gomory(Premises premises, IRelaxation relaxation, CancellationToken cancellation)
{
    /// <summary>The upper bound of each variable.</summary>
    private const int Side = 3;

    /// <summary>The cuts that are made at a node before it branches on a variable.</summary>
    private const int CutsBetweenBranches = 3;

    /// <summary>Cutting stops on a path once a cut would be longer than this.</summary>
    private const int MostBits = 1500;

    /// <summary>Draws problems until one has a fractional point and no integer point, and returns its certified proof.</summary>
    public static BranchingProof Prove(int n, int seed, Workers workers)
    {
        var random = new Random(seed);
        while (true)
        {
            IEnumerable<Constraint> shares = Enumerable.Range(0, (n + 3) / 4).Select(_ => HalfShare());
            var premises = new Premises(
                Problem.OverIntegers(n, shares.Concat(Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, 0, Side))))
            );
            var search = new Gomory(premises, Relaxation.For(premises, workers.Cancellation), workers.Cancellation);
            if (search.Close(CutsBetweenBranches, mayCut: true) is { IsLeaf: false } root)
            {
                return new ProofTree(premises, root).Flatten(workers) with { Comment = $"gomory, {n} variables, seed {seed}" };
            }
        }

        Constraint HalfShare()
        {
            long[] a = [.. Enumerable.Range(0, n).Select(_ => random.Next(1, 100))];
            return Constraint.Of(SparseVector.Dense(a.Select(value => (Fraction)value)), Sense.Equal, a.Sum() * Side / 2);
        }
    }

    /// <summary>A proof of the current node, or null if it holds an integer point. Its depth is at most 4 · 3n + 4.</summary>
    private TreeNode? Close(int cutsLeft, bool mayCut)
    {
        cancellation.ThrowIfCancellationRequested();
        Verdict verdict = relaxation.Decide();
        if (verdict.Point is not { } point)
        {
            return TreeNode.Leaf(verdict.Refutation);
        }

        int column = Enumerable.Range(0, point.Length).MinBy(j => Fraction.Abs(point[j] - point[j].Floor() - Fraction.Of(1, 2)));
        if (point[column].IsInteger)
        {
            return null;
        }

        if (mayCut && cutsLeft > 0 && MixedIntegerCut(point, column) is var (cut, split))
        {
            if (cut.Count == 0)
            {
                return BothEmpty(split);
            }

            if (mayCut = cut.MaxBits <= MostBits)
            {
                return Branch(IntegerRows.Primitive(cut), () => Close(cutsLeft - 1, true), () => BothEmpty(split));
            }
        }

        return Branch(
            Row.Of([column], [1], point[column].Floor()),
            () => Close(CutsBetweenBranches, mayCut),
            () => Close(CutsBetweenBranches, mayCut)
        );
    }

    private TreeNode? BothEmpty(Row split) => Branch(split, () => Close(0, false), () => Close(0, false));

    private TreeNode? Branch(Row split, Func<TreeNode?> left, Func<TreeNode?> right)
    {
        var node = TreeNode.Split(split);
        return (node.Left = Below(node.LeftEdge!, left)) is null || (node.Right = Below(node.RightEdge!, right)) is null
            ? null
            : node;

        TreeNode? Below(Inequality edge, Func<TreeNode?> close)
        {
            relaxation.Push(edge);
            TreeNode? subtree = close();
            relaxation.Pop();
            return subtree;
        }
    }

    /// <summary>
    /// From the tableau row x + Σ λₖsₖ = x* over the slacks s of the tight rows: the cut Σ wₖsₖ ≥ 1 in integers, and the branch
    /// on x + Σ round(λₖ)sₖ whose sides both imply it. Null where the tight rows do not fix x.
    /// </summary>
    private (Row Cut, Row Split)? MixedIntegerCut(Fraction[] point, int column)
    {
        var span = new LinearSpan();
        Inequality[] basis =
        [
            .. premises
                .All.Concat(relaxation.Path)
                .Where(row => row.Row.Excess(point).IsZero && span.TryAdd(row.Row.Direction().ToDense(point.Length))),
        ];
        var variable = Row.Of([column], [1], point[column].Floor());
        if (span.Express(variable.Direction().ToDense(point.Length)) is not { } tableau)
        {
            return null;
        }

        Fraction part = point[column] - variable.Bound;
        Integer[] rounded = Array.ConvertAll(tableau, entry => entry - entry.Floor() <= part ? entry.Floor() : entry.Ceiling());
        Fraction[] weights =
        [
            .. tableau.Select(
                (entry, k) => basis[k].IsEquality ? 0 : (entry - rounded[k]) / (entry >= rounded[k] ? part : part - 1)
            ),
        ];
        Integer scale = weights.Aggregate(Integer.One, (lcm, weight) => Integer.Lcm(lcm, weight.Denominator));
        Row total = IntegerRows.Combine(basis.Select((row, k) => (row.Row, (weights[k] * scale).Numerator)));
        return (
            total.WithRhs(total.Bound - scale),
            IntegerRows.Combine([(variable, 1), .. basis.Select((row, k) => (row.Row, -rounded[k]))])
        );
    }
}
