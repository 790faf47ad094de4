using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>The tightest bound on each side of each variable among some constraints, which completes weak steps.</summary>
internal sealed class ViprBounds(int dimension)
{
    // Entry 2j bounds variable j from below and entry 2j + 1 from above. Cite is one more than the constraint's index; 0 is none.
    private readonly (int Cite, Fraction Value)[] bounds = new (int, Fraction)[2 * dimension];
    private readonly List<int> filled = [];
    private readonly RatioSum rhs = new();

    /// <summary>Takes note of a constraint if it is a bound, and tighter than the one known.</summary>
    public void Offer(int index, in ViprRow row)
    {
        if (row.Left.Count != 1)
        {
            return;
        }

        Fraction value = row.Rhs / row.Left.Coefficient(0);
        for (int side = -1; side <= 1; side += 2)
        {
            int entry = Entry(row.Left.Columns[0], side);
            if (row.Sense * row.Left.Values[0].Sign != -side && IsTighter(value, entry, side))
            {
                if (bounds[entry].Cite == 0)
                {
                    filled.Add(entry);
                }

                bounds[entry] = (index + 1, value);
            }
        }
    }

    public void Clear()
    {
        filled.ForEach(entry => bounds[entry] = default);
        filled.Clear();
    }

    /// <summary>
    /// Makes up a shortfall from these bounds, or from the local ones where those are tighter, and lists the bounds taken,
    /// one for each of its columns. Returns whether the stated row then follows.
    /// </summary>
    public bool Complete(ViprStep step, ViprShortfall shortfall, ViprBounds? local, List<int> taken)
    {
        ViprRow stated = step.Row;
        if (!CompleteRhs(stated.Sense, shortfall, local, taken))
        {
            return false;
        }

        bool isAbsurd = stated.Left.Count == 0 && ViprRow.IsAbsurdity(stated.Sense, rhs.Sign);
        step.Findings |= isAbsurd ? ViprFindings.Absurd : ViprFindings.None;
        return isAbsurd || stated.FollowsFrom(stated.Sense, rhs.CompareTo(shortfall.Denominator, stated.Rhs));
    }

    /// <summary>Why <see cref="Complete"/> failed.</summary>
    public string Explain(ViprRow stated, ViprShortfall shortfall, ViprBounds local, string[] names)
    {
        List<int> taken = [];
        if (CompleteRhs(stated.Sense, shortfall, local, taken))
        {
            return $"it states {stated.ToText(names)}, but completed from the variables' bounds its right-hand side "
                + $"falls short by {RowText.Number(Fraction.Abs(stated.Rhs - (rhs.Value / shortfall.Denominator)))}";
        }

        (int column, Integer value, Integer divisor) = shortfall.Lacks[taken.Count];
        return $"the left sides differ by {RowText.Number(Fraction.Of(value, divisor * shortfall.Denominator))} "
            + $"{names[column]}, and that variable has no {(stated.Sense * value.Sign > 0 ? "lower" : "upper")} bound "
            + "to complete the weak step";
    }

    /// <summary>
    /// Works out the right-hand side times the shortfall's denominator, or stops at the first column without a bound.
    /// </summary>
    private bool CompleteRhs(int sense, ViprShortfall shortfall, ViprBounds? local, List<int> taken)
    {
        rhs.CopyFrom(shortfall.Rhs);
        taken.Clear();
        foreach (ColumnGap lack in shortfall.Lacks)
        {
            int side = sense * lack.Value.Sign;
            int entry = Entry(lack.Column, side);
            (int cite, Fraction value) =
                local?.bounds[entry] is { Cite: > 0 } near && IsTighter(near.Value, entry, side) ? near : bounds[entry];
            if (cite == 0)
            {
                return false;
            }

            taken.Add(cite - 1);
            rhs.Add(lack.Value, lack.Divisor, value);
        }

        return true;
    }

    private static int Entry(int column, int side) => (2 * column) + (side > 0 ? 0 : 1);

    private bool IsTighter(Fraction value, int entry, int side) =>
        bounds[entry].Cite == 0 || side * value.CompareTo(bounds[entry].Value) > 0;
}
