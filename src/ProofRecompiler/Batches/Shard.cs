using System.Globalization;

namespace ProofRecompiler.Batches;

/// <summary>Part K of N of a batch, with K from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Null unless the text is K/N with 1 ≤ K ≤ N.</summary>
    public static Shard? Parse(string text) =>
        text.Split('/') is [var left, var right]
        && int.TryParse(left, NumberStyles.Integer, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(right, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
        && index >= 1
        && index <= count
            ? new(index, count)
            : null;

    /// <summary>
    /// This shard's files, largest first. Each file in turn goes to the lightest shard so far, so two shards differ by at
    /// most one file's size, and nothing but names and sizes decides.
    /// </summary>
    public List<BatchInput> Take(IReadOnlyCollection<BatchInput> inputs)
    {
        var shards = new PriorityQueue<int, (long Load, int Index)>(
            Enumerable.Range(1, Math.Min(Count, inputs.Count)).Select(index => (index, (0L, index)))
        );
        List<BatchInput> taken = [];
        foreach (
            BatchInput input in inputs.OrderByDescending(input => input.Size).ThenBy(input => input.Name, StringComparer.Ordinal)
        )
        {
            shards.TryDequeue(out int lightest, out (long Load, int) state);
            shards.Enqueue(lightest, (state.Load + Math.Max(1, input.Size), lightest));
            if (lightest == Index)
            {
                taken.Add(input);
            }
        }

        return taken;
    }

    public override string ToString() => $"{Index}/{Count}";
}
