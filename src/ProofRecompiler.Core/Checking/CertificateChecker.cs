using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>Decides whether multipliers give a contradiction. One instance serves one thread.</summary>
internal sealed class CertificateChecker(Problem problem)
{
    private readonly RowSum sum = new(problem.Dimension);
    private readonly Row? goal = problem.Goal;

    /// <summary>Null if the terms, plus the premise taken once, are a contradiction; otherwise the reason why not.</summary>
    public string? Fault(Term[] terms, List<Row> path, Row? premise = null)
    {
        sum.Clear();
        if (premise is not null)
        {
            sum.Add(premise, 1);
        }

        foreach (Term term in terms)
        {
            Row? row = term.Source switch
            {
                RowSource.Constraint => (uint)term.Index < problem.Constraints.Length
                    ? problem.Constraints[term.Index].Row
                    : null,
                RowSource.Path => (uint)term.Index < path.Count ? path[term.Index] : null,
                _ => goal,
            };
            if (row is null)
            {
                return $"{Name(term)} does not exist";
            }

            if (
                term.Multiplier.Sign < 0
                && (term.Source != RowSource.Constraint || problem.Constraints[term.Index].Sense != Sense.Equal)
            )
            {
                return $"the multiplier {RowText.Number(term.Multiplier)} of {Name(term)} is negative, and only an equality's may be";
            }

            sum.Add(row, term.Multiplier);
        }

        if (sum.IsContradiction || problem.Ellipsoid?.Excludes(sum.ToRow()) == true)
        {
            return null;
        }

        string verdict = problem.Ellipsoid is null ? "which is no contradiction" : "which a point of the ellipsoid satisfies";
        return $"the multipliers add up to {RowText.Of(sum.ToRow(), problem.Variables)}, {verdict}";
    }

    private static string Name(Term term) =>
        term.Source switch
        {
            RowSource.Constraint => $"row {term.Index}",
            RowSource.Path => $"path entry {term.Index}",
            _ => "the goal row",
        };
}
