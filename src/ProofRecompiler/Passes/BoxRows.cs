using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>The bounds that <see cref="RecompileOptions.Box"/> adds to a problem.</summary>
internal static class BoxRows
{
    /// <summary>
    /// A row for each side on which an integer variable is unbounded, and the exponent of their limit. The limit is a power of
    /// two above (d+1)·Δ, where d is the dimension and Δ is Hadamard's bound on the subdeterminants of the rows. A rational
    /// polyhedron that holds a mixed-integer point holds one within that.
    /// </summary>
    public static (Constraint[] Rows, int Exponent) For(Premises premises, CancellationToken cancellation)
    {
        Problem problem = premises.Problem;
        var box = new Box(premises, cancellation);
        int exponent =
            ((Integer)(problem.Dimension + 1)).BitLength
            + premises
                .All.Select(inequality =>
                    inequality
                        .Row.Values.Append(inequality.Row.Bound)
                        .Aggregate(Integer.Zero, (sum, value) => sum + (value * value))
                )
                .Select(squaredLength => (squaredLength.BitLength + 1) / 2)
                .OrderDescending()
                .Take(problem.Dimension + 1)
                .Sum();
        Integer limit = Integer.One << exponent;
        Constraint[] rows =
        [
            .. from column in Enumerable.Range(0, box.Emptiness is null ? problem.Dimension : 0)
            from sign in (int[])[-1, 1]
            where problem.IsInteger[column] && !box.HasBound(column, sign)
            select Constraint.Of(
                new([column], [1]),
                sign < 0 ? Sense.AtLeast : Sense.AtMost,
                sign * limit,
                $"box_{(sign < 0 ? "lower" : "upper")}_{problem.Variables[column]}"
            ),
        ];
        return (rows, exponent);
    }
}
