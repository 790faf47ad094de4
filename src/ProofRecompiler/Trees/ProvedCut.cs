using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A Chvátal–Gomory cut, and multipliers that contradict its integer complement taken once.</summary>
internal sealed record ProvedCut(Row Cut, Refutation From)
{
    /// <summary>
    /// Reads a refutation that cites the cut's complement as the cut's certificate. Null if it does not cite it.
    /// </summary>
    public static ProvedCut? Of(Row cut, Inequality complement, Refutation refutation) =>
        refutation.FactorOf(complement) is { IsZero: false } factor
            ? new(
                cut,
                new([
                    .. refutation
                        .Terms.Where(term => term.Of != complement)
                        .Select(term => term with { Factor = term.Factor / factor }),
                ])
            )
            : null;
}
