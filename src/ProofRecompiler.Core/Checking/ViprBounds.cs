using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>The tightest bound on each side of each variable among some constraints, which completes weak steps.</summary>
internal sealed class ViprBounds(int dimension)
{
    // Entry 2j bounds variable j from below and entry 2j + 1 from above. Cite is one more than the constraint's index; 0 is none.
    private readonly (int Cite, Fraction Value)[] bounds = new (int, Fraction)[2 * dimension];
    private readonly List<int> filled = [];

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
        if (CompletedRhs(stated.Sense, shortfall, local, taken) is not { } rhs)
        {
            return false;
        }

        bool isAbsurd = stated.Left.Count == 0 && ViprRow.IsAbsurdity(stated.Sense, rhs.Sign);
        step.Findings |= isAbsurd ? ViprFindings.Absurd : ViprFindings.None;
        return isAbsurd || stated.FollowsFrom(stated.Sense, (rhs.Numerator * stated.Rhs.Denominator)
            .CompareTo(stated.Rhs.Numerator * shortfall.Denominator * rhs.Denominator));
    }

    /// <summary>Why <see cref="Complete"/> failed.</summary>
    public string Explain(ViprRow stated, ViprShortfall shortfall, ViprBounds local, string[] names)
    {
        List<int> taken = [];
        if (CompletedRhs(stated.Sense, shortfall, local, taken) is { } rhs)
        {
            return $"it states {stated.ToText(names)}, but completed from the variables' bounds its right-hand side "
                + $"falls short by {RowText.Number(Fraction.Abs(stated.Rhs - (rhs / shortfall.Denominator)))}";
        }

        var lack = Fraction.Of(shortfall.Values[taken.Count], shortfall.Denominator);
        return $"the left sides differ by {RowText.Number(lack)} {names[shortfall.Columns[taken.Count]]}, and that variable "
            + $"has no {(stated.Sense * lack.Sign > 0 ? "lower" : "upper")} bound to complete the weak step";
    }

    /// <summary>The right-hand side times the shortfall's denominator, or null at the first column without a bound.</summary>
    private Fraction? CompletedRhs(int sense, ViprShortfall shortfall, ViprBounds? local, List<int> taken)
    {
        (Integer whole, Fraction rest) = (0, shortfall.Rhs);
        taken.Clear();
        for (int k = 0; k < shortfall.Columns.Length; k++)
        {
            int side = sense * shortfall.Values[k].Sign;
            int entry = Entry(shortfall.Columns[k], side);
            (int cite, Fraction value) = local?.bounds[entry] is { Cite: > 0 } near && IsTighter(near.Value, entry, side) ? near : bounds[entry];
            if (cite == 0)
            {
                return null;
            }

            taken.Add(cite - 1);
            if (value.IsInteger)
            {
                whole += shortfall.Values[k] * value.Numerator;
            }
            else
            {
                rest += shortfall.Values[k] * value;
            }
        }

        return rest + whole;
    }

    private static int Entry(int column, int side) => (2 * column) + (side > 0 ? 0 : 1);

    private bool IsTighter(Fraction value, int entry, int side) => bounds[entry].Cite == 0 || side * value.CompareTo(bounds[entry].Value) > 0;
}
