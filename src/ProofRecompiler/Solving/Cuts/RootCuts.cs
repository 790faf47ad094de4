using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>Adds rounds of cuts to the root of a model's search, for as long as they raise its bound.</summary>
internal static class RootCuts
{
    /// <param name="trail">Set to the root, which must not look empty.</param>
    /// <param name="work">What the rounds may cost. Those that close much of the gap may take more.</param>
    /// <param name="shouldStop">Asked between rounds.</param>
    public static void Add(Trail trail, long work, Func<bool> shouldStop)
    {
        bool isThorough = work >= Tuning.Cuts.ThoroughWork;
        var rounds = new CutRounds(trail, Separators.For(CutUse.Root, isThorough));
        var pool = new CutPool(trail);
        var progress = new CutProgress(trail.Relaxation.Value) { OutlastsStalls = isThorough };
        long start = trail.Work;
        List<Inequality> best = [];
        while (progress.GoesOn((double)(trail.Work - start) / work) && !shouldStop())
        {
            if (!rounds.Run(pool) && !(rounds.Resume() && rounds.Run(pool)))
            {
                break;
            }

            if (trail.Relaxation.LooksEmpty())
            {
                return;
            }

            if (progress.Note(trail.Relaxation.Value, trail.Relaxation.Room, rounds.Fractional))
            {
                best = pool.Held.FindAll(cut => IsWorthKeeping(cut, pool));
            }
            else if (isThorough)
            {
                // In a stall no separator's cuts are tight, so that says nothing against any of them.
                rounds.Resume();
            }

            List<Inequality> young = pool.Held.FindAll(cut =>
                pool.AgeOf(cut) <= Tuning.Cuts.MostAge || IsWorthKeeping(cut, pool)
            );
            if (pool.Held.Count > (2 * young.Count) + Tuning.Cuts.SpareCuts)
            {
                pool.Hold(young);
                if (trail.Relaxation.LooksEmpty())
                {
                    return;
                }
            }
        }

        // Long cuts slow every node, and lengthen its leaf. A bound or a clique helps further down even where it is slack here.
        IEnumerable<Inequality> paying = best.Where(cut => IsShort(cut) || progress.ClosedShare >= Tuning.Cuts.LongCutGain);
        pool.Hold(paying.Union(pool.Held.Where(cut => cut.Row.Count == 1 || (IsShort(cut) && cut.Row.MaxBits <= 1))));
    }

    private static bool IsShort(Inequality cut) => cut.Row.Count <= Tuning.Cuts.ShortCut;

    /// <summary>A short cut costs the LP little, so it may have been slack for some rounds.</summary>
    private static bool IsWorthKeeping(Inequality cut, CutPool pool) =>
        pool.AgeOf(cut) <= (IsShort(cut) ? Tuning.Cuts.MostShortAge : 0);
}
