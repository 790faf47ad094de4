using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Cuts;

/// <summary>
/// The step of Cook, Coullard and Turán. A whole multiple of an integer row can be taken out of a cut and its certificate
/// alike. What remains is a cut too, no larger than the rows that it cites, and with those rows it implies the old one.
/// </summary>
internal static class WholeParts
{
    /// <summary>The cut with only the fractional parts of its multipliers. Its a may be zero.</summary>
    public static ProvedCut Remove(ProvedCut derivation, Problem problem)
    {
        List<(Row, Integer)> rows = [(derivation.Cut, 1)];
        List<Multiple> remaining = [.. derivation.From.Terms];
        foreach ((Multiple[] block, Fraction weight) in Blocks(derivation.From.Terms, problem))
        {
            // A strict row keeps some weight, since the contradiction may rest on its strictness.
            Integer whole =
                Array.Exists(block, term => term.Of.Row.IsStrict) ? weight.Ceiling() - 1
                : Array.TrueForAll(block, term => term.Of.IsEquality) ? (weight + Fraction.Of(1, 2)).Floor()
                : weight.Floor();
            rows.AddRange(block.Select(term => (term.Of.Row, -whole * (term.Factor / term.Of.Row.Denominator).Numerator)));
            remaining.AddRange(block.Select(term => term with { Factor = -whole * term.Factor }));
        }

        return new(IntegerRows.Combine(rows), Refutation.Sum(remaining));
    }

    /// <summary>
    /// Splits multipliers into weighted blocks, each of which sums to an integer row on integer variables. A row without
    /// continuous variables is a block by itself. The others go into the smallest groups in which those variables cancel.
    /// </summary>
    private static IEnumerable<(Multiple[] Block, Fraction Weight)> Blocks(Multiple[] terms, Problem problem)
    {
        ILookup<bool, Multiple> byKind = terms.ToLookup(term => Array.TrueForAll(term.Of.Row.Columns, j => problem.IsInteger[j]));
        foreach (Multiple term in byKind[true])
        {
            yield return ([term with { Factor = term.Of.Row.Denominator }], term.Factor / term.Of.Row.Denominator);
        }

        // Over an ellipsoid the continuous variables need not cancel, and then the rows that hold them stay as they are.
        int[] continuous =
        [
            .. byKind[false].SelectMany(term => term.Of.Row.Columns).Where(j => !problem.IsInteger[j]).Distinct().Order(),
        ];
        for (Multiple[] rest = [.. byKind[false]]; CancellingGroup(rest, continuous) is { } group;)
        {
            Multiple[] block = Array.ConvertAll(
                new Refutation(Array.ConvertAll(group, term => term with { Factor = term.Factor / term.Of.Row.Denominator }))
                    .Coprime()
                    .Terms,
                term => term with { Factor = term.Factor * term.Of.Row.Denominator }
            );
            (rest, Fraction weight) = TakeOut(rest, block);
            yield return (block, weight);
        }
    }

    /// <summary>Multiples of a minimal set of these rows, with the same signs, in which the columns cancel; or null.</summary>
    private static Multiple[]? CancellingGroup(Multiple[] terms, int[] columns)
    {
        while (Circuit(terms, columns) is { } circuit)
        {
            var within = new Refutation(terms);
            if (Array.TrueForAll(circuit, term => term.Factor.Sign == within.FactorOf(term.Of).Sign))
            {
                return circuit;
            }

            terms = TakeOut(terms, circuit).Remainder;
        }

        return null;
    }

    /// <summary>
    /// The first linear dependency among the terms on these columns. Its last term is one of theirs as it stands.
    /// </summary>
    private static Multiple[]? Circuit(Multiple[] terms, int[] columns)
    {
        var span = new LinearSpan();
        foreach (Multiple term in terms)
        {
            Row row = term.Of.Row;
            Fraction[] vector = Array.ConvertAll(columns, j =>
                Array.BinarySearch(row.Columns, j) is >= 0 and var k ? row.Coefficient(k) * term.Factor : 0
            );
            if (!span.TryAdd(vector))
            {
                return Refutation
                    .Sum([
                        .. span.Express(vector)!.Zip(terms, (weight, other) => other with { Factor = -weight * other.Factor }),
                        term,
                    ])
                    .Terms;
            }
        }

        return null;
    }

    /// <summary>Subtracts the largest multiple of a part that flips no sign, which removes one of the terms.</summary>
    private static (Multiple[] Remainder, Fraction Weight) TakeOut(Multiple[] terms, Multiple[] part)
    {
        var all = new Refutation(terms);
        Fraction weight = part.Select(term => all.FactorOf(term.Of) / term.Factor).Where(ratio => ratio.Sign > 0).Min();
        return (Refutation.Sum([.. terms, .. part.Select(term => term with { Factor = -weight * term.Factor })]).Terms, weight);
    }
}
