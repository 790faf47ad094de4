using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>Says why a step does not follow, in plain fractions and word for word as the specification has it.</summary>
internal static class StepDiagnosis
{
    public static string ToText(this ViprRow row, string[] names) =>
        $"{RowText.Of(row.Left.Reduced(), names)} {(row.Sense == 0 ? "=" : row.Sense < 0 ? "<=" : ">=")} {RowText.Number(row.Rhs)}";

    /// <summary>Of the faulty step with this index, which stands in the text as its entry says.</summary>
    public static string Of(ViprView view, ReadOnlySpan<byte> text, ViprEntry entry, int index)
    {
        var parser = new ViprStepParser(view.Claim, Limits.None with { MaxExponent = int.MaxValue });
        parser.ReadReason(text, new(entry.Start, entry.Line) { Step = entry.Step, Reason = entry.Reason }, index);
        (ViprStep step, int[] cites, string[] names) = (entry.Step, entry.Cites, view.Claim.Problem.Variables);
        return step.Rule switch
        {
            _ when step.Is(ViprFindings.Infinite) => "it has an infinite number",
            ViprRule.Unsplit when !step.Is(ViprFindings.Splits) =>
                $"{view.RowOf(cites[1]).ToText(names)} or {view.RowOf(cites[3]).ToText(names)} is not an integer disjunction",
            ViprRule.Unsplit when (view.RowOf(cites[0]).Dominates(step.Row) ? cites[2] : cites[0]) is var side =>
                Difference(step.Row, view.RowOf(side), $"its side at constraint {side} gives", names),
            ViprRule.Solution => view.Claim.Cutoff is { } cutoff
                ? Difference(step.Row, cutoff, "the best solution allows", names)
                : "it cuts off by a solution, and the file gives none",
            ViprRule.Incomplete =>
                $"it states {step.Row.ToText(names)}, which no combination of the problem's rows and the active ones gives",
            _ when entry.Shortfall is { } shortfall => Weak(view, step.Row, shortfall, entry.LocalBounds),
            _ => Combination(view.Claim.Problem, view.RowOf, step, [.. parser.Terms]) ?? "its combination does not give it",
        };
    }

    /// <summary>Null if a lin or rnd step follows.</summary>
    public static string? Combination(Problem problem, Func<int, ViprRow> rowOf, ViprStep step, ViprTerm[] terms)
    {
        HashSet<int> senses = [.. terms.Select(term => rowOf(term.Index).Sense * term.Numerator.Sign)];
        Row sum = Sum(terms.Select(term => (rowOf(term.Index), term.Multiplier)), problem.Dimension);
        var derived = new ViprRow(ViprVector.Of(sum.Direction()), senses.Sum(), sum.Rhs);
        return senses.IsSupersetOf([-1, 1]) ? "the multipliers' signs mix <= and >= rows"
            : step.Rule == ViprRule.Round && !derived.Left.IsIntegral(problem)
                ? $"it rounds {derived.ToText(problem.Variables)}, which is not an integer combination of integer variables"
            : derived.Dominates(step.Row)
            || (derived = step.Rule == ViprRule.Round ? ViprRules.Rounded(derived) : derived).Dominates(step.Row)
                ? null
            : Difference(step.Row, derived, "the combination gives", problem.Variables);
    }

    private static Row Sum(IEnumerable<(ViprRow Row, Fraction Multiplier)> terms, int dimension)
    {
        var sum = new RowSum(dimension);
        terms.ToList().ForEach(term => sum.Add(term.Row.Half(1), term.Multiplier));
        return sum.ToRow();
    }

    private static string Weak(ViprView view, ViprRow stated, ViprShortfall shortfall, int[] localBounds)
    {
        (var local, Fraction rhs, string[] names) = (new ViprBounds(), shortfall.Rhs.Value / shortfall.Denominator, view.Claim.Problem.Variables);
        Array.ForEach(localBounds, index => local.Offer(index, view.RowOf(index)));
        foreach ((int column, Integer value, Integer divisor) in shortfall.Lacks)
        {
            (var lack, int side) = (Fraction.Of(value, divisor * shortfall.Denominator), stated.Sense * value.Sign);
            if (new[] { view.BoundOf(column, side), local[column, side]?.Value }.Max(bound => bound * side) is not { } limit)
            {
                return $"the left sides differ by {RowText.Number(lack)} {names[column]}, and that variable has no "
                    + $"{(side > 0 ? "lower" : "upper")} bound to complete the weak step";
            }

            rhs += lack * limit * side;
        }

        return $"it states {stated.ToText(names)}, but completed from the variables' bounds its right-hand side falls short"
            + ((stated.Rhs - rhs).Sign == stated.Sense ? $" by {RowText.Number(Fraction.Abs(stated.Rhs - rhs))}" : "");
    }

    private static string Difference(ViprRow stated, ViprRow derived, string source, string[] names)
    {
        string both = $"it states {stated.ToText(names)}, but {source} {derived.ToText(names)}";
        Row gap = Sum([(stated, 1), (derived, -1)], names.Length);
        return gap.Count > 0 ? $"{both}; the left sides differ by {RowText.Of(gap.Direction(), names, maxTerms: 3)}"
            : derived.Sense != 0 && derived.Sense != stated.Sense ? $"{both}; the senses differ"
            : $"{both}; the right-hand sides differ by {RowText.Number(Fraction.Abs(gap.Rhs))}";
    }
}
