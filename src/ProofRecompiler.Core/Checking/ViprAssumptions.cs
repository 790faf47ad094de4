using System.Numerics;

namespace ProofRecompiler.Checking;

/// <summary>
/// An immutable set of constraint indices, with null as the empty set: a Patricia trie whose leaves hold 64 indices.
/// Results share structure with their operands, so a proof of any depth takes logarithmic space a step.
/// </summary>
internal sealed class ViprAssumptions
{
    // All members agree with prefix above the bit span. A leaf has span 32; an inner node has span clear in low and set in high.
    private const int LeafSpan = 32;
    private readonly int prefix;
    private readonly int span;
    private readonly ulong members;
    private readonly ViprAssumptions? low;
    private readonly ViprAssumptions? high;

    private ViprAssumptions(int prefix, ulong members) => (this.prefix, span, this.members) = (prefix, LeafSpan, members);

    private ViprAssumptions(int prefix, int span, ViprAssumptions low, ViprAssumptions high) =>
        (this.prefix, this.span, this.low, this.high) = (prefix, span, low, high);

    public static ViprAssumptions Of(int index) => new(index & ~63, 1UL << index);

    public static ViprAssumptions? Union(ViprAssumptions? first, ViprAssumptions? second) =>
        first is null ? second
        : second is null ? first
        : Merge(first, second);

    public static ViprAssumptions? Without(ViprAssumptions? set, int index)
    {
        if (set is null || !set.Covers(index))
        {
            return set;
        }

        if (set.span == LeafSpan)
        {
            ulong rest = set.members & ~(1UL << index);
            return rest == set.members ? set
                : rest == 0 ? null
                : new(set.prefix, rest);
        }

        return (index & set.span) == 0
            ? Without(set.low, index) is { } low
                ? set.With(low, set.high!)
                : set.high
            : Without(set.high, index) is { } high
                ? set.With(set.low!, high)
                : set.low;
    }

    /// <summary>Appends the members in ascending order, and returns false once the list holds more than the most.</summary>
    public bool CopyTo(List<int> indices, int most = int.MaxValue)
    {
        for (ulong rest = members; rest != 0; rest &= rest - 1)
        {
            indices.Add(prefix + BitOperations.TrailingZeroCount(rest));
        }

        return low is null ? indices.Count <= most : low.CopyTo(indices, most) && high!.CopyTo(indices, most);
    }

    private static ViprAssumptions Merge(ViprAssumptions first, ViprAssumptions second)
    {
        if (first == second)
        {
            return first;
        }

        if (first.span < second.span)
        {
            (first, second) = (second, first);
        }

        if (!first.Covers(second.prefix))
        {
            int span = 1 << BitOperations.Log2((uint)(first.prefix ^ second.prefix));
            int prefix = first.prefix & ~(span | (span - 1));
            return first.prefix < second.prefix ? new(prefix, span, first, second) : new(prefix, span, second, first);
        }

        if (first.span > second.span)
        {
            return (second.prefix & first.span) == 0
                ? first.With(Merge(first.low!, second), first.high!)
                : first.With(first.low!, Merge(first.high!, second));
        }

        if (first.span == LeafSpan)
        {
            ulong both = first.members | second.members;
            return both == first.members ? first
                : both == second.members ? second
                : new(first.prefix, both);
        }

        (ViprAssumptions low, ViprAssumptions high) = (Merge(first.low!, second.low!), Merge(first.high!, second.high!));
        return low == second.low && high == second.high ? second : first.With(low, high);
    }

    private bool Covers(int index) => (index & ~(span | (span - 1))) == prefix;

    private ViprAssumptions With(ViprAssumptions newLow, ViprAssumptions newHigh) =>
        newLow == low && newHigh == high ? this : new(prefix, span, newLow, newHigh);
}
