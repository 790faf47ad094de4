using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>Arithmetic on rows whose numbers are integers.</summary>
internal static class IntegerRows
{
    /// <summary>Σ factor · row, never strict, where each row is taken without its denominator.</summary>
    public static Row Combine(IEnumerable<(Row Row, Integer Factor)> terms)
    {
        var sum = new SortedDictionary<int, Integer>();
        Integer bound = 0;
        foreach ((Row row, Integer factor) in terms)
        {
            bound += factor * row.Bound;
            for (int k = 0; k < row.Count; k++)
            {
                sum[row.Columns[k]] = sum.GetValueOrDefault(row.Columns[k]) + (factor * row.Values[k]);
            }
        }

        return Row.Of([.. sum.Keys], [.. sum.Values], bound);
    }

    /// <summary>The greatest common divisor of a, or 0 where a is zero.</summary>
    public static Integer Content(Row row) => row.Values.Aggregate(Integer.Zero, Integer.Gcd);

    /// <summary>
    /// The branch that divides a row on integer variables by its <see cref="Content"/> and rounds it down, with its proof on the
    /// right.
    /// </summary>
    public static TreeNode RoundingBranch(Inequality source)
    {
        Row row = source.Row;
        TreeNode branch = TreeNode.Split(Primitive(row), change: Change.ProvedAgain);
        var refutation = new Refutation([new(source, row.Denominator), new(branch.RightEdge!, Content(row))]);
        branch.Right = TreeNode.Leaf(refutation.Coprime());
        return branch;
    }

    /// <summary>
    /// The row divided by its <see cref="Content"/>, with b rounded down, and to the integer below where the row is strict. Its a
    /// must not be zero.
    /// </summary>
    public static Row Primitive(Row row)
    {
        Integer content = Content(row);
        return new(
            row.Columns,
            Array.ConvertAll(row.Values, value => value / content),
            Integer.FloorDivide(row.Bound - (row.IsStrict ? 1 : 0), content),
            1
        );
    }
}
