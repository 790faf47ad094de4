using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>Says why a step does not follow, in plain fractions and word for word as the specification has it.</summary>
internal sealed class StepDiagnosis(ViprClaim claim, ViprSteps steps, ViprBounds bounds)
{
    private readonly Problem problem = claim.Problem;

    public string Of(ViprEntry entry, ReadOnlySpan<ViprTerm> terms) =>
        entry.Step.Rule switch
        {
            _ when entry.Step.Is(ViprFindings.Infinite) => "it has an infinite number",
            ViprRule.Unsplit => Unsplit(entry.Step, entry.Cites),
            ViprRule.Solution => claim.Cutoff is { } cutoff
                ? Difference(entry.Step.Row, cutoff, "the best solution allows")
                : "it cuts off by a solution, and the file gives none",
            ViprRule.Incomplete =>
                $"it states {Text(entry.Step.Row)}, which no combination of the problem's rows and the active ones gives",
            _ when entry.Shortfall is { } shortfall => Weak(entry.Step.Row, shortfall, entry.LocalBounds),
            _ => Combination(entry.Step, terms) ?? "its combination does not give it",
        };

    /// <summary>Null if a lin or rnd step follows.</summary>
    public string? Combination(ViprStep step, ReadOnlySpan<ViprTerm> terms)
    {
        (Dictionary<int, Fraction> left, Fraction rhs, HashSet<int> senses) = ([], 0, []);
        foreach (ViprTerm term in terms)
        {
            (Fraction multiplier, ViprRow row) = (term.Multiplier, steps[term.Index].Row);
            Add(left, row.Left, multiplier);
            rhs += multiplier * row.Rhs;
            senses.Add(row.Sense * multiplier.Sign);
        }

        var derived = new ViprRow(ViprVector.Of(ToVector(left)), senses.Sum(), rhs);
        return senses.IsSupersetOf([-1, 1]) ? "the multipliers' signs mix <= and >= rows"
            : step.Rule == ViprRule.Round && !derived.Left.IsIntegral(problem)
                ? $"it rounds {Text(derived)}, which is not an integer combination of integer variables"
            : derived.Dominates(step.Row)
            || (derived = step.Rule == ViprRule.Round ? ViprRules.Rounded(derived) : derived).Dominates(step.Row)
                ? null
            : Difference(step.Row, derived, "the combination gives");
    }

    private static void Add(Dictionary<int, Fraction> total, ViprVector vector, Fraction multiplier)
    {
        for (int k = 0; k < vector.Count; k++)
        {
            total[vector.Columns[k]] = total.GetValueOrDefault(vector.Columns[k]) + (multiplier * vector.Coefficient(k));
        }
    }

    private static SparseVector ToVector(Dictionary<int, Fraction> entries) =>
        SparseVector.Of(entries.Select(entry => (entry.Key, entry.Value)));

    private string Text(ViprRow row) => row.ToText(problem.Variables);

    private string Unsplit(ViprStep step, int[] cites)
    {
        int side = steps[cites[0]].Row.Dominates(step.Row) ? cites[2] : cites[0];
        return step.Is(ViprFindings.Splits)
            ? Difference(step.Row, steps[side].Row, $"its side at constraint {side} gives")
            : $"{Text(steps[cites[1]].Row)} or {Text(steps[cites[3]].Row)} is not an integer disjunction";
    }

    private string Weak(ViprRow stated, ViprShortfall shortfall, int[] localBounds)
    {
        (var local, Fraction rhs) = (new ViprBounds(), shortfall.Rhs.Value / shortfall.Denominator);
        Array.ForEach(localBounds, index => local.Offer(index, steps[index].Row));
        foreach ((int column, Integer value, Integer divisor) in shortfall.Lacks)
        {
            (var lack, int side) = (Fraction.Of(value, divisor * shortfall.Denominator), stated.Sense * value.Sign);
            if (new[] { bounds[column, side], local[column, side] }.Max(bound => bound?.Value * side) is not { } limit)
            {
                return $"the left sides differ by {RowText.Number(lack)} {problem.Variables[column]}, and that variable has no "
                    + $"{(side > 0 ? "lower" : "upper")} bound to complete the weak step";
            }

            rhs += lack * limit * side;
        }

        return $"it states {Text(stated)}, but completed from the variables' bounds its right-hand side falls short"
            + ((stated.Rhs - rhs).Sign == stated.Sense ? $" by {RowText.Number(Fraction.Abs(stated.Rhs - rhs))}" : "");
    }

    private string Difference(ViprRow stated, ViprRow derived, string source)
    {
        string both = $"it states {Text(stated)}, but {source} {Text(derived)}";
        Dictionary<int, Fraction> gap = [];
        Add(gap, stated.Left, 1);
        Add(gap, derived.Left, -1);
        return !stated.Left.Matches(derived.Left)
                ? $"{both}; the left sides differ by {RowText.Of(ToVector(gap), problem.Variables, maxTerms: 3)}"
            : derived.Sense != 0 && derived.Sense != stated.Sense ? $"{both}; the senses differ"
            : $"{both}; the right-hand sides differ by {RowText.Number(Fraction.Abs(stated.Rhs - derived.Rhs))}";
    }
}
