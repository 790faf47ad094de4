namespace ProofRecompiler.Checking;

/// <summary>
/// Decides whether a step's row follows from the rows that its reason cites, taking those as stated, so that steps can
/// be checked in any order. Each rule notes its findings on the step. One instance serves one thread.
/// </summary>
internal sealed class ViprRules(ViprClaim claim, ViprSteps steps)
{
    private readonly ViprSum sum = new(claim.Problem.Dimension, steps);

    /// <summary>The specification's rounding, which leaves an equality alone.</summary>
    public static ViprRow Rounded(ViprRow row) =>
        row.Sense == 0 ? row : row with { Rhs = row.Sense < 0 ? row.Rhs.Floor() : row.Rhs.Ceiling() };

    /// <summary>lin, and rnd.</summary>
    public bool Combination(ViprStep step, ReadOnlySpan<ViprTerm> terms)
    {
        ViprRow stated = step.Row;
        if (SenseOf(terms) is not { } sense)
        {
            return false;
        }

        if (stated.Left.Count == 0 || !sum.HasLeft(terms, stated.Left))
        {
            bool cancels = sum.HasLeft(terms, ViprVector.Zero);
            step.Findings |= cancels && ViprRow.IsAbsurdity(sense, sum.RhsSign) ? ViprFindings.Absurd : ViprFindings.None;
            if (!cancels || step.Is(ViprFindings.Absurd) || stated.Left.Count > 0)
            {
                return step.Is(ViprFindings.Absurd);
            }
        }

        bool mayRound = step.Rule == ViprRule.Round;
        if (mayRound && !stated.Left.IsIntegral(claim.Problem))
        {
            return false;
        }

        if (stated.FollowsFrom(sense, sum.CompareRhs(stated.Rhs)))
        {
            return true;
        }

        // ⌈b⌉ ≥ stated exactly where b > ⌈stated⌉ − 1, and likewise for ≤.
        bool rounds = mayRound && sense != 0 && sense == stated.Sense && sense * sum.CompareRhs(Rounded(stated).Rhs - sense) > 0;
        step.Findings |= rounds ? ViprFindings.Splits : ViprFindings.None;
        return rounds;
    }

    /// <summary>The first half of lin weak. Where the shortfall is not null, <see cref="ViprBounds"/> must make it up.</summary>
    public bool Weak(ViprStep step, ReadOnlySpan<ViprTerm> terms, out ViprShortfall? shortfall)
    {
        if (SenseOf(terms) is { } sense && step.Row.Sense != 0 && sense != -step.Row.Sense)
        {
            // The left sides can cancel only where the shortfall is the whole stated side, which is rare enough to test first.
            shortfall = sum.Shortfall(terms, step.Row.Left);
            bool mayCancel = shortfall.Lacks.Length == step.Row.Left.Count;
            if (shortfall.Lacks.Length > 0 && !(mayCancel && Combination(step, terms)))
            {
                return true;
            }
        }

        shortfall = null;
        return Combination(step, terms);
    }

    /// <summary>uns, with the indices i₁, l₁, i₂, l₂.</summary>
    public bool Unsplit(ViprStep step, ReadOnlySpan<int> cites)
    {
        (ViprStep first, ViprStep second) = (steps[cites[1]], steps[cites[3]]);
        (ViprRow low, ViprRow high) = first.Row.Sense < second.Row.Sense ? (first.Row, second.Row) : (second.Row, first.Row);
        bool isDisjunction =
            (low.Sense, high.Sense) == (-1, 1)
            && !first.Is(ViprFindings.Infinite)
            && !second.Is(ViprFindings.Infinite)
            && low.Left.Matches(high.Left)
            && low.Left.IsIntegral(claim.Problem)
            && low.Rhs.IsInteger
            && high.Rhs == low.Rhs + 1;
        step.Findings |= isDisjunction ? ViprFindings.Splits : ViprFindings.None;
        return isDisjunction && steps[cites[0]].Row.Dominates(step.Row) && steps[cites[2]].Row.Dominates(step.Row);
    }

    /// <summary>sol.</summary>
    public bool Solution(ViprStep step) =>
        claim.Cutoff is { } cutoff
        && cutoff.Left.Matches(step.Row.Left)
        && step.Row.FollowsFrom(cutoff.Sense, cutoff.Rhs.CompareTo(step.Row.Rhs));

    /// <summary>The sense of a suitable combination, or null for one that is not suitable.</summary>
    public int? SenseOf(ReadOnlySpan<ViprTerm> terms)
    {
        int seen = 0;
        foreach (ref readonly ViprTerm term in terms)
        {
            seen |= 1 << (1 + (steps[term.Index].Row.Sense * term.Numerator.Sign));
        }

        return (seen & 0b101) == 0b101 ? null : (seen >> 2) - (seen & 1);
    }
}
