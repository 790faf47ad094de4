using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>The bounds that <see cref="RecompileOptions.Box"/> adds to a problem.</summary>
internal static class BoxRows
{
    /// <summary>A row for each side on which an integer variable is unbounded, and the exponent of their limit.</summary>
    public static (Constraint[] Rows, int Exponent) For(Premises premises, Workers workers)
    {
        Problem problem = premises.Problem;
        var box = new Box(premises, workers);
        int exponent = AddedBox.Exponent(problem);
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
