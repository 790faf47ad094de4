namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// The numbers of steps that may be needed again. It forgets them all when it is full, so that a long proof is written in flat
/// memory, at the price of stating some steps twice.
/// </summary>
/// <typeparam name="TKey">What makes two steps the same.</typeparam>
/// <param name="mostEntries">It is full once the rows of its steps have so many entries.</param>
internal sealed class KnownSteps<TKey>(long mostEntries = 1_000_000)
    where TKey : notnull
{
    /// <summary>Remembering a step takes about as much memory as so many entries of its row.</summary>
    private const int EntriesPerStep = 10;

    private readonly Dictionary<TKey, int> numbers = [];
    private long entries;

    public int? Find(TKey key) => numbers.TryGetValue(key, out int number) ? number : null;

    /// <summary>Returns the step's number.</summary>
    public int Remember(TKey key, Step step)
    {
        entries += EntriesPerStep + step.Row.Count;
        if (entries > mostEntries)
        {
            numbers.Clear();
            entries = 0;
        }

        return numbers[key] = step.Number;
    }
}
