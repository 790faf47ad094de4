using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>The tightest bound on each side of each variable among some constraints, which completes weak steps.</summary>
internal sealed class ViprBounds
{
    private readonly Dictionary<int, (int Index, Fraction Value)> bounds = [];

    /// <summary>The bound x ≥ value for the side 1, or x ≤ value for the side −1, and its constraint.</summary>
    public (int Index, Fraction Value)? this[int column, int side] =>
        bounds.TryGetValue(side * (column + 1), out var bound) ? bound : null;

    /// <summary>Takes note of a constraint if it is a bound, and tighter than the one known.</summary>
    public void Offer(int index, in ViprRow row)
    {
        for (int side = -1; side <= 1 && row.Left.Count == 1; side += 2)
        {
            if (row.Sense * row.Left.Values[0].Sign != -side && row.Rhs / row.Left.Coefficient(0) is var value)
            {
                int column = row.Left.Columns[0];
                bounds[side * (column + 1)] = Tighter(this[column, side], (index, value), side)!.Value;
            }
        }
    }

    /// <summary>
    /// Makes up a shortfall from these bounds, or from the local ones where those are tighter, and lists the bounds taken,
    /// one for each of its columns. Returns whether the stated row then follows.
    /// </summary>
    public bool Complete(ViprStep step, ViprShortfall shortfall, ViprBounds? local, List<int> taken)
    {
        (ViprRow stated, RatioSum rhs) = (step.Row, shortfall.Rhs.Copy());
        foreach ((int column, Integer lack, Integer divisor) in shortfall.Lacks)
        {
            int side = stated.Sense * lack.Sign;
            if (Tighter(this[column, side], local?[column, side], side) is not (int index, Fraction value))
            {
                return false;
            }

            taken.Add(index);
            rhs.Add(lack, divisor, value);
        }

        bool isAbsurd = stated.Left.Count == 0 && ViprRow.IsAbsurdity(stated.Sense, rhs.Sign);
        step.Findings |= isAbsurd ? ViprFindings.Absurd : ViprFindings.None;
        return isAbsurd || stated.FollowsFrom(stated.Sense, rhs.CompareTo(shortfall.Denominator, stated.Rhs));
    }

    private static (int, Fraction)? Tighter((int, Fraction Value)? known, (int, Fraction Value)? other, int side) =>
        known is null || (other is not null && side * other.Value.Value.CompareTo(known.Value.Value) > 0) ? other : known;
}
