using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Symmetry;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// Takes a model through the stages of its search: the opening, the parts, and the proof of a range if those are cut short. The
/// exact search has its turns on a small model that floating point may not follow, and takes over any that floating point has
/// failed on.
/// </summary>
/// <param name="options">What is asked.</param>
/// <param name="model">The model.</param>
/// <param name="incumbent">Where points go.</param>
/// <param name="monitor">Says when to stop.</param>
/// <param name="workers">How the work runs.</param>
internal sealed class SearchStages(
    ModelSearch options,
    OpenModel model,
    Incumbent incumbent,
    SearchMonitor monitor,
    Workers workers
)
{
    private ModelSymmetry? symmetry;
    private ExactSearch? exact;
    private Opening? opening;
    private bool hasRunLong;
    private BranchAndCut? top;
    private DividedSearch? divided;

    /// <summary>Those of the openings that are done with.</summary>
    private long earlierNodes;

    public SearchState State
    {
        get
        {
            BranchAndCut? current = top ?? opening?.Search;
            bool isProved = current?.Result is not null || (exact is { IsOver: true } && !incumbent.IsFinal);
            double bound = Math.Max(
                current?.Bound ?? double.NegativeInfinity,
                exact?.Bound?.ToDouble() ?? double.NegativeInfinity
            );
            return new(
                earlierNodes + (exact?.Nodes ?? 0) + (opening?.Nodes ?? 0) + (divided?.Nodes ?? 0),
                isProved ? double.PositiveInfinity : bound,
                (current?.Tree.HeldBytes ?? 0) + (divided?.BytesInHand ?? 0),
                options.WillUnpack || symmetry is not null ? ((current?.Size.Bits ?? 0) + (divided?.BitsInHand ?? 0)) / 8 : 0,
                divided
            );
        }
    }

    /// <summary>Why it has ended, and the tree that proves what the incumbent then aims at, if there is one.</summary>
    public (SearchEnd End, TreeNode? Root) Run(Checkpoint? checkpoint)
    {
        symmetry = options.UsesSymmetry ? ModelSymmetry.Of(model) : null;
        bool isFirst = checkpoint?.HasOpening() != true;
        byte[]? stored = checkpoint?.LoadOpening();
        if (stored is null)
        {
            if (Open() is not { } search)
            {
                return EndOfExact();
            }

            if (search.IsOver || ShouldStop())
            {
                return EndOf(search, isShareDone: search.IsOver);
            }

            stored = new OpeningWriter(search).Write(State.Nodes - (exact?.Nodes ?? 0));
            if (stored is null)
            {
                return StartAgainExactly();
            }

            stored = checkpoint?.SaveOpening(stored, isFirst) ?? stored;
        }

        (top, earlierNodes) = new OpeningReader(stored, model).Read(incumbent);
        opening = null;
        TellOfSymmetry();
        divided = new(model, top, checkpoint, options.Question) { Symmetry = symmetry };
        if (options.Shard is var (index, count))
        {
            return EndOf(top, divided.DoShare(index, count, workers, ShouldStop));
        }

        divided.Finish(workers, ShouldStop);
        return EndOf(top, isShareDone: false);
    }

    private bool ShouldStop() => monitor.ShouldStop(State, incumbent);

    /// <summary>The search after its opening, or null where the exact search has had the last word.</summary>
    private BranchAndCut? Open()
    {
        bool isSmall = model.Problem.Dimension <= Tuning.ExactSearch.MostColumns;
        bool isLong = isSmall && model.HasLongNumbers;
        if (isLong || (isSmall && model.Rules.WidestInteger > Tuning.ExactSearch.WideRange))
        {
            // Where floating point copes, its trees are the smaller ones.
            if (!isLong && RunOpening(Tuning.ExactSearch.TrialWork) is { IsOver: true } quick)
            {
                return quick;
            }

            if (SearchExactly(Tuning.ExactSearch.TurnWork))
            {
                return null;
            }
        }

        return RunOpening(long.MaxValue);
    }

    private BranchAndCut RunOpening(long mostWork)
    {
        earlierNodes += opening?.Nodes ?? 0;
        opening = new(model, incumbent, options.OpeningWork, () => opening?.Search?.Work > mostWork || ShouldStop())
        {
            Symmetry = symmetry,
            RunsLong = TellOfSymmetry,
        };
        return opening.Run();
    }

    private void TellOfSymmetry()
    {
        if (
            !hasRunLong
            && options is { UsesSymmetry: false, MissesSymmetry: { } tell }
            && ModelSymmetry.Of(model, Tuning.Symmetry.NoteWork) is not null
        )
        {
            tell();
        }

        hasRunLong = true;
    }

    /// <summary>Gives the exact search so much more work. Returns whether it is over, or a limit has been reached.</summary>
    private bool SearchExactly(long work)
    {
        exact ??= new(model.Premises, incumbent, model.Cost, model.Cancellation);
        long end = exact.Work + work;
        exact.Run(() => exact.Work > end || ShouldStop());
        return exact.IsOver || ShouldStop();
    }

    /// <summary>The proof of a search that has stopped, or of the bound that it has reached.</summary>
    private (SearchEnd End, TreeNode? Root) EndOf(BranchAndCut search, bool isShareDone)
    {
        if (options.Shard is not null)
        {
            return (isShareDone || !ShouldStop() ? SearchEnd.ShardDone : monitor.Interruption, null);
        }

        bool hasProof = search.Result is not null;
        bool isFinished = hasProof || incumbent.IsFinal;
        if (!isFinished && !ShouldStop())
        {
            return StartAgainExactly();
        }

        incumbent.Ask(null);
        ProvedBound.Settle(search, State.Nodes);
        TreeNode? root = search.WholeResult()?.Root;
        if (root is null && (hasProof || (isFinished && incumbent.Costs.Count > 0)))
        {
            return StartAgainExactly();
        }

        return (isFinished ? SearchEnd.Finished : monitor.Interruption, root);
    }

    private (SearchEnd End, TreeNode? Root) StartAgainExactly()
    {
        incumbent.Ask(options.Question);
        SearchExactly(long.MaxValue / 2);
        return EndOfExact();
    }

    private (SearchEnd End, TreeNode? Root) EndOfExact()
    {
        SearchEnd end = exact!.IsOver ? SearchEnd.Finished : monitor.Interruption;
        if (options.Shard is not null)
        {
            return (exact.IsOver ? SearchEnd.ShardDone : end, null);
        }

        if (exact.IsOver && !incumbent.IsFinal)
        {
            return (end, exact.Proof());
        }

        if (incumbent.Costs.Count == 0)
        {
            return (end, null);
        }

        ProvedBound.Settle(exact, incumbent);
        return (end, exact.Proof());
    }
}
