namespace ProofRecompiler.LinearProgramming;

/// <summary>
/// The bases of a node's ancestors, so that each LP of a tree walk starts from the nearest one that is still valid.
/// </summary>
internal sealed class BasisHistory(int dimension)
{
    private const int MostSaved = 128;

    /// <summary>The entries that all saved inverses may have between them.</summary>
    private const int MostEntries = 4_000_000;

    private readonly List<SavedBasis> saved = [];
    private readonly Stack<SavedBasis> spare = new();
    private int lowestDepth = -1;

    public FloatBasis Current { get; } = new(dimension);

    /// <summary>Notes that the path has shrunk to this length.</summary>
    public void Retreat(int depth)
    {
        lowestDepth = Math.Min(lowestDepth, depth);
        while (saved.Count > 0 && saved[^1].Depth > lowestDepth)
        {
            Drop(saved[^1]);
            saved.RemoveAt(saved.Count - 1);
        }
    }

    /// <summary>Notes that the current basis is of no further use.</summary>
    public void Discard() => Retreat(Current.Depth - 1);

    /// <summary>Readies <see cref="Current"/> for a path of this length. Returns false if the caller must reset it.</summary>
    public bool Advance(int depth)
    {
        bool isWarm = lowestDepth >= Current.Depth;
        if (!isWarm)
        {
            isWarm = saved.Count > 0;
            if (isWarm)
            {
                saved[^1].Restore(Current);
            }
        }
        else if (depth > Current.Depth)
        {
            if (saved.Count >= Math.Clamp(MostEntries / (1L + ((long)Current.Size * Current.Size)), 2, MostSaved))
            {
                saved[..(saved.Count / 2)].ForEach(Drop);
                saved.RemoveRange(0, saved.Count / 2);
            }

            saved.Add(spare.TryPop(out SavedBasis? reused) ? reused : new(dimension));
            saved[^1].Save(Current);
        }

        Current.Depth = lowestDepth = depth;
        return isWarm;
    }

    private void Drop(SavedBasis basis)
    {
        basis.Release();
        spare.Push(basis);
    }
}
