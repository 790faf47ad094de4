using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>
/// Decides whether a step's row follows from the rows that its reason cites, taking those as stated, so that steps can
/// be checked in any order. Each rule notes its findings on the step, and returns null or why the row does not follow.
/// One instance serves one thread.
/// </summary>
internal sealed class ViprRules(ViprClaim claim, List<ViprStep> steps)
{
    private readonly Problem problem = claim.Problem;
    private readonly ViprSum sum = new(claim.Problem.Dimension, steps);

    /// <summary>lin, and rnd.</summary>
    public string? Combination(ViprStep step, ReadOnlySpan<ViprTerm> terms) =>
        HoldsQuickly(step, terms) ? null : PlainCombination(step, terms);

    /// <summary>
    /// The fast path of <see cref="Combination"/>, which accepts the same steps as the plain one but gives no reasons.
    /// </summary>
    public bool HoldsQuickly(ViprStep step, ReadOnlySpan<ViprTerm> terms)
    {
        ViprRow stated = step.Row;
        if (SenseOf(terms) is not { } sense)
        {
            return false;
        }

        if (stated.Left.Count == 0 || !sum.HasLeft(terms, stated.Left))
        {
            if (!sum.HasLeft(terms, ViprVector.Zero))
            {
                return false;
            }

            if (ViprRow.IsAbsurdity(sense, sum.RhsSign))
            {
                step.Findings |= ViprFindings.Absurd;
                return true;
            }

            if (stated.Left.Count > 0)
            {
                return false;
            }
        }

        if (step.Rule == ViprRule.Round && !stated.Left.IsIntegral(problem))
        {
            return false;
        }

        if (stated.FollowsFrom(sense, sum.CompareRhs(stated.Rhs)))
        {
            return true;
        }

        // ⌈b⌉ ≥ stated exactly where b > ⌈stated⌉ − 1, and likewise for ≤.
        bool rounds =
            step.Rule == ViprRule.Round
            && sense != 0
            && sense == stated.Sense
            && sense * sum.CompareRhs(Rounded(stated).Rhs - sense) > 0;
        step.Findings |= rounds ? ViprFindings.Splits : ViprFindings.None;
        return rounds;
    }

    /// <summary><see cref="Combination"/> word for word as the specification has it.</summary>
    public string? PlainCombination(ViprStep step, ReadOnlySpan<ViprTerm> terms)
    {
        if (SenseOf(terms) is not { } sense)
        {
            return "the multipliers' signs mix <= and >= rows";
        }

        Dictionary<int, Fraction> left = [];
        Fraction rhs = 0;
        foreach (ViprTerm term in terms)
        {
            Fraction multiplier = term.Multiplier;
            Add(left, steps[term.Index].Row.Left, multiplier);
            rhs += multiplier * steps[term.Index].Row.Rhs;
        }

        var derived = new ViprRow(ViprVector.Of(ToVector(left)), sense, rhs);
        if (step.Rule == ViprRule.Round)
        {
            if (!derived.Left.IsIntegral(problem))
            {
                return $"it rounds {derived.ToText(problem.Variables)}, which is not an integer combination of integer variables";
            }

            if (!derived.Dominates(step.Row))
            {
                derived = Rounded(derived);
                step.Findings |=
                    step.Row.Left.IsIntegral(problem) && step.Row.Sense != 0 ? ViprFindings.Splits : ViprFindings.None;
            }
        }

        step.Findings |= derived.IsAbsurd ? ViprFindings.Absurd : ViprFindings.None;
        return derived.Dominates(step.Row) ? null : Difference(step.Row, derived, "the combination gives");
    }

    /// <summary>The first half of lin weak. Where the shortfall is not null, <see cref="ViprBounds"/> must make it up.</summary>
    public string? Weak(ViprStep step, ReadOnlySpan<ViprTerm> terms, out ViprShortfall? shortfall)
    {
        shortfall = null;
        if (SenseOf(terms) is { } sense && step.Row.Sense != 0 && sense != -step.Row.Sense)
        {
            shortfall = sum.Shortfall(terms, step.Row.Left);
            if (shortfall.Lacks.Length > 0 && !IsAbsurd(terms, step.Row.Left, shortfall))
            {
                return null;
            }
        }

        shortfall = null;
        return Combination(step, terms);
    }

    /// <summary>uns, with the indices i₁, l₁, i₂, l₂.</summary>
    public string? Unsplit(ViprStep step, ReadOnlySpan<int> cites)
    {
        (ViprRow first, ViprRow second) = (steps[cites[1]].Row, steps[cites[3]].Row);
        (ViprRow low, ViprRow high) = first.Sense < second.Sense ? (first, second) : (second, first);
        if (
            low.Sense != -1
            || high.Sense != 1
            || !low.Left.Matches(high.Left)
            || !low.Left.IsIntegral(problem)
            || !low.Rhs.IsInteger
            || high.Rhs != low.Rhs + 1
        )
        {
            return $"{first.ToText(problem.Variables)} or {second.ToText(problem.Variables)} is not an integer disjunction";
        }

        step.Findings |= ViprFindings.Splits;
        int side = steps[cites[0]].Row.Dominates(step.Row) ? cites[2] : cites[0];
        return steps[side].Row.Dominates(step.Row)
            ? null
            : Difference(step.Row, steps[side].Row, $"its side at constraint {side} gives");
    }

    /// <summary>sol.</summary>
    public string? Solution(ViprStep step) =>
        claim.Cutoff is not { } cutoff ? "it cuts off by a solution, and the file gives none"
        : cutoff.Left.Matches(step.Row.Left) && step.Row.FollowsFrom(cutoff.Sense, cutoff.Rhs.CompareTo(step.Row.Rhs)) ? null
        : Difference(step.Row, cutoff, "the best solution allows");

    /// <summary>The specification's rounding, which leaves an equality alone.</summary>
    public static ViprRow Rounded(ViprRow row) =>
        row.Sense == 0 ? row : row with { Rhs = row.Sense < 0 ? row.Rhs.Floor() : row.Rhs.Ceiling() };

    private static void Add(Dictionary<int, Fraction> total, ViprVector vector, Fraction multiplier)
    {
        for (int k = 0; k < vector.Count; k++)
        {
            total[vector.Columns[k]] = total.GetValueOrDefault(vector.Columns[k]) + (multiplier * vector.Coefficient(k));
        }
    }

    private static SparseVector ToVector(Dictionary<int, Fraction> entries) =>
        SparseVector.Of(entries.Select(entry => (entry.Key, entry.Value)));

    /// <summary>
    /// The left sides can cancel only where the shortfall is the whole stated side, which is rare enough to test first.
    /// </summary>
    private bool IsAbsurd(ReadOnlySpan<ViprTerm> terms, ViprVector left, ViprShortfall shortfall) =>
        shortfall.Lacks.Length == left.Count
        && sum.HasLeft(terms, ViprVector.Zero)
        && ViprRow.IsAbsurdity(SenseOf(terms)!.Value, sum.RhsSign);

    /// <summary>The sense of a suitable combination, or null for one that is not suitable.</summary>
    private int? SenseOf(ReadOnlySpan<ViprTerm> terms)
    {
        int seen = 0;
        foreach (ref readonly ViprTerm term in terms)
        {
            seen |= 1 << (1 + (steps[term.Index].Row.Sense * term.Numerator.Sign));
        }

        return (seen & 0b101) == 0b101 ? null : (seen >> 2) - (seen & 1);
    }

    private string Difference(ViprRow stated, ViprRow derived, string source)
    {
        string both = $"it states {stated.ToText(problem.Variables)}, but {source} {derived.ToText(problem.Variables)}";
        if (stated.Left.Matches(derived.Left))
        {
            return derived.Sense != 0 && derived.Sense != stated.Sense
                ? $"{both}; the senses differ"
                : $"{both}; the right-hand sides differ by {RowText.Number(Fraction.Abs(stated.Rhs - derived.Rhs))}";
        }

        Dictionary<int, Fraction> gap = [];
        Add(gap, stated.Left, 1);
        Add(gap, derived.Left, -1);
        return $"{both}; the left sides differ by {RowText.Of(ToVector(gap), problem.Variables, maxTerms: 3)}";
    }
}
