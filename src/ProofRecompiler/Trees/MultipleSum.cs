using System.Numerics;
using System.Runtime.CompilerServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>Adds up multiples of rows, so that each row stands once. One instance serves for many sums in turn.</summary>
/// <param name="capacity">How many rows it should hold before it has to grow.</param>
internal sealed class MultipleSum(int capacity = 16)
{
    private Multiple[] terms = new Multiple[BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, capacity))];

    /// <summary>A hash table that is at most half full: one more than a row's place among the terms, or 0.</summary>
    private int[] slots = new int[2 * BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, capacity))];
    private int count;

    public void Add(Inequality row, Fraction factor)
    {
        int slot = SlotOf(row);
        if (slots[slot] != 0)
        {
            ref Multiple term = ref terms[slots[slot] - 1];
            term = new(row, term.Factor + factor);
            return;
        }

        if (count == terms.Length)
        {
            Grow();
            slot = SlotOf(row);
        }

        terms[count++] = new(row, factor);
        slots[slot] = count;
    }

    /// <summary>Ends the sum. Returns the multiples that are not zero, in the order in which their rows first came.</summary>
    public Multiple[] Take()
    {
        // The last row goes first, so that no search stops at a slot that has just been freed.
        for (int k = count - 1; k >= 0; k--)
        {
            slots[SlotOf(terms[k].Of)] = 0;
        }

        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            if (!terms[k].Factor.IsZero)
            {
                terms[kept++] = terms[k];
            }
        }

        count = 0;
        return terms[..kept];
    }

    private int SlotOf(Inequality row)
    {
        int mask = slots.Length - 1;
        int slot = RuntimeHelpers.GetHashCode(row) & mask;
        while (slots[slot] != 0 && terms[slots[slot] - 1].Of != row)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Grow()
    {
        Array.Resize(ref terms, 2 * terms.Length);
        slots = new int[2 * terms.Length];
        for (int k = 0; k < count; k++)
        {
            slots[SlotOf(terms[k].Of)] = k + 1;
        }
    }
}
