using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Dimacs;

/// <summary>A formula in conjunctive normal form. The literal j is variable j, counted from 1, and −j is its negation.</summary>
/// <param name="VariableCount">The number of variables, used or not.</param>
/// <param name="Clauses">Each holds a literal at most once, by ascending variable.</param>
internal sealed record CnfFormula(int VariableCount, int[][] Clauses)
{
    /// <summary>
    /// The paper's SAT-LP: Σ x + Σ (1 − x) ≥ 1 over each clause's literals, then xⱼ ≥ 0 and xⱼ ≤ 1 for each j in turn.
    /// </summary>
    public Problem ToProblem() => Problem.OverIntegers(VariableCount, Clauses.Select(Inequality).Concat(UnitBox(VariableCount)));

    /// <summary>
    /// Null if the problem is this formula's SAT-LP, with its rows in any order; otherwise the first difference.
    /// </summary>
    public string? Difference(Problem problem)
    {
        if (problem.Ellipsoid is not null)
        {
            return "the proof has an ellipsoid, so it does not refute a formula";
        }

        if (problem.Dimension != VariableCount)
        {
            return $"the proof has {problem.Dimension} variables and the formula has {VariableCount}";
        }

        Constraint[] expected = ToProblem().Constraints;
        HashSet<Row> allowed = [.. expected.Select(constraint => constraint.Row)];
        HashSet<Row> stated = [];
        foreach ((int i, Constraint constraint) in problem.Constraints.Index())
        {
            Row[] halves = constraint.Sense == Sense.Equal ? [constraint.Row, constraint.Row.Reversed()] : [constraint.Row];
            if (Array.Find(halves, half => !allowed.Contains(half)) is { } foreign)
            {
                return $"row {i} of the proof, {RowText.Of(foreign, problem.Variables)}, is no clause of the formula and no bound 0 <= x <= 1";
            }

            stated.UnionWith(halves);
        }

        int missing = Array.FindIndex(expected, constraint => !stated.Contains(constraint.Row));
        return missing < 0
            ? null
            : $"the proof has no row {RowText.Of(expected[missing].Row, problem.Variables)} for "
                + (missing < Clauses.Length ? $"clause {missing + 1} of the formula" : "the bounds 0 <= x <= 1");
    }

    /// <summary>xⱼ ≥ 0 at position 2j and xⱼ ≤ 1 at position 2j + 1.</summary>
    private static IEnumerable<Constraint> UnitBox(int count) =>
        Enumerable.Range(0, count).SelectMany(j => Constraint.Bounds(j, 0, 1));

    private static Constraint Inequality(int[] clause)
    {
        // A variable that stands with both signs drops out, and leaves a row that always holds.
        IEnumerable<(int, Fraction)> entries = clause
            .GroupBy(Math.Abs)
            .Select(same => (same.Key - 1, (Fraction)same.Sum(Math.Sign)));
        return Constraint.Of(SparseVector.Of(entries), Sense.AtLeast, 1 - clause.Count(literal => literal < 0));
    }
}
