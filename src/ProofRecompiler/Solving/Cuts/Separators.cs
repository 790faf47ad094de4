namespace ProofRecompiler.Solving.Cuts;

/// <summary>Where a separator runs.</summary>
[Flags]
internal enum CutUse
{
    /// <summary>At the root of a model's search.</summary>
    Root = 1,

    /// <summary>Below the root. That suits none which probes, since its answers would differ from node to node.</summary>
    Node = 2,

    /// <summary>In the passes, which aim at a small proof. That suits those whose cuts are short to state and to prove.</summary>
    Priced = 4,
}

/// <summary>The one list of separators.</summary>
internal static class Separators
{
    /// <summary>Fresh separators for one use, in the order in which a round asks them.</summary>
    /// <param name="use">Where they are to run.</param>
    /// <param name="isThorough">Whether cuts with long proofs are wanted too.</param>
    public static ISeparator[] For(CutUse use, bool isThorough = false)
    {
        (CutUse Uses, ISeparator Separator)[] all =
        [
            (CutUse.Root, new CliqueSeparator()),
            (CutUse.Root, new ImpliedBoundSeparator()),
            (CutUse.Priced, new PathSeparator(PathStart.Everywhere)),
            (CutUse.Root | CutUse.Node, new PathSeparator(PathStart.ModelRows)),
            (CutUse.Root | CutUse.Node, new PathSeparator(PathStart.TightCuts)),
            (CutUse.Root | CutUse.Node, new FlowSeparator()),
            (CutUse.Root | CutUse.Node, new LiftedCoverSeparator()),
            (CutUse.Root | CutUse.Node | CutUse.Priced, new RoundedCoverSeparator()),
            (CutUse.Root, new ZeroHalfSeparator()),
            (CutUse.Root | CutUse.Node | CutUse.Priced, new TableauSeparator(mayBeLong: isThorough)),
        ];
        return [.. all.Where(entry => entry.Uses.HasFlag(use)).Select(entry => entry.Separator)];
    }
}
