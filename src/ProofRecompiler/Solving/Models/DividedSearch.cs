using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Symmetry;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// The rest of a search after its opening: each open node is a part, the least bound first, with a search of its own.
/// </summary>
internal sealed class DividedSearch
{
    private readonly OpenModel model;
    private readonly BranchAndCut top;
    private readonly Incumbent incumbent;
    private readonly Checkpoint? checkpoint;
    private readonly Question? question;
    private readonly Pseudocosts history;
    private readonly Func<IRelaxation>? warmRelaxation;
    private long nodesInHand;
    private long bytesInHand;
    private long bitsInHand;
    private long nodes;

    /// <param name="model">The model.</param>
    /// <param name="top">The search as an <see cref="OpeningReader"/> has made it.</param>
    /// <param name="checkpoint">Where finished parts are kept, if anywhere.</param>
    /// <param name="question">What the search is to answer, if anything.</param>
    public DividedSearch(OpenModel model, BranchAndCut top, Checkpoint? checkpoint, Question? question)
    {
        this.model = model;
        this.top = top;
        this.checkpoint = checkpoint;
        this.question = question;
        incumbent = top.Incumbent!;
        history = top.History.Copy();
        SearchNode[] open =
        [
            .. top.Root.Live().Where(node => node.IsOpen).OrderBy(node => (float)node.Bound).ThenByDescending(node => node.Share),
        ];
        LearntRow[] learnt = top.Trail.Domain.Clauses.Rows();
        Parts = [.. open.Select((node, i) => new Part(i, node, top.FactsOf(node), learnt))];
        Trail root = model.NewTrail([.. top.Trail.Domain.Facts[..top.Root.Start]]);
        root.Cutoff = incumbent.Cutoff;
        warmRelaxation = root.Relaxation.LooksEmpty() ? null : root.Relaxation.Fork();
    }

    public Part[] Parts { get; }

    /// <summary>For the parts that a search by orbits has left.</summary>
    public ModelSymmetry? Symmetry { get; init; }

    public int PartsDone { get; private set; }

    public int PartsLoaded { get; private set; }

    /// <summary>The nodes of the finished parts and of those in hand.</summary>
    public long Nodes => nodes + Volatile.Read(ref nodesInHand);

    /// <summary>The memory of the live nodes of the parts in hand.</summary>
    public long BytesInHand => Volatile.Read(ref bytesInHand);

    /// <summary>The size of their closed subtrees.</summary>
    public long BitsInHand => Volatile.Read(ref bitsInHand);

    /// <summary>
    /// Searches all parts that the checkpoint lacks, and closes their nodes. Any thread may ask whether to stop.
    /// </summary>
    public void Finish(Workers workers, Func<bool> shouldStop) =>
        new PartRunner(Parts, incumbent.Best)
        {
            Solve = (part, start, found, isVoid) => Solve(part, start, found, () => isVoid() || shouldStop()),
            IsOver = () => top.IsOver,
            Accept = Accept,
        }.Run(workers);

    /// <summary>
    /// Puts every <paramref name="count"/>-th part into the checkpoint, from the one at <paramref name="index"/> on. Another
    /// shard's part is taken to find no better point, unless the checkpoint has it already. Returns whether it came to the end.
    /// </summary>
    public bool DoShare(int index, int count, Workers workers, Func<bool> shouldStop)
    {
        bool isOver = false;
        int last = -1;
        new PartRunner(Parts, incumbent.Best)
        {
            Solve = (part, start, found, isVoid) =>
                part.Index % count == index
                    ? Solve(part, start, found, () => isVoid() || shouldStop())
                    : checkpoint!.Load(part, IncumbentAt(start)) ?? new(null, start, null, 0),
            IsOver = () => isOver,
            Accept = (part, result) =>
            {
                if (part.Index % count == index)
                {
                    Count(result);
                }

                result.Proof?.Log.Segment.Discard();
                isOver = IncumbentAt(result.Best).IsFinal;
                last = part.Index;
                return result.Best;
            },
        }.Run(workers);
        return isOver || last == Parts.Length - 1;
    }

    private Solution? Accept(Part part, PartResult result)
    {
        Count(result);
        if (result.Best is { } best)
        {
            incumbent.Offer(best);
        }

        if (result.Target is { } target)
        {
            incumbent.Aim(target);
        }

        if (result.Proof is { } proof)
        {
            top.Accept(part.Node, TreeNode.PackedLeaf(model.Log.Adopt(proof)));
        }

        return incumbent.Best;
    }

    private void Count(PartResult result)
    {
        nodes += result.Nodes;
        PartsDone++;
        PartsLoaded += result.IsLoaded ? 1 : 0;
    }

    private Incumbent IncumbentAt(Solution? start)
    {
        var own = new Incumbent(model.Problem, model.Objective, model.Complete) { Gap = incumbent.Gap };
        own.Ask(question);
        if (start is not null)
        {
            own.Offer(start);
        }

        return own;
    }

    private PartResult? Solve(Part part, Solution? start, Action<Solution> found, Func<bool> shouldStop)
    {
        if (checkpoint?.Load(part, IncumbentAt(start)) is { } kept)
        {
            return kept;
        }

        var log = new ProofLog(model.Premises, new(model.Pages, part.Segment));
        Incumbent own = IncumbentAt(start);
        own.Found = found;
        BranchAndCut search = SearchOf(part, log, own);
        (long Nodes, long Bytes, long Bits) counted = default;
        PromisedTooth? tooth = part.Node.OrbitPath is { } path ? Symmetry?.Keep(search, path) : null;
        tooth?.Run(() =>
        {
            Report((tooth.Search.Nodes, 0, 8 * tooth.Search.Bytes));
            return shouldStop();
        });
        Restarts? restarts = null;
        restarts = new(model, search, Tuning.Limits.OpeningWork, () =>
        {
            Report((search.Nodes + restarts!.Nodes, search.Tree.HeldBytes, search.Size.Bits));
            return shouldStop();
        })
        {
            Delay = tooth is null ? Tuning.Restarts.PartDelay : long.MaxValue,
        };
        restarts.Run(() => false);
        Report(default);
        var proof = (LoggedTree?)(own.IsFinal || search.Result is null ? null : search.Trail.Pack(search.Result).Root.Packed);
        if (!own.IsFinal && (proof is null || log.CitesGoal))
        {
            log.Segment.Discard();
            return null;
        }

        var result = new PartResult(proof, own.Best, own.Target, search.Nodes + restarts.Nodes + (tooth?.Search.Nodes ?? 0));
        checkpoint?.Save(part, start, result);
        return result;

        void Report((long Nodes, long Bytes, long Bits) now)
        {
            Interlocked.Add(ref nodesInHand, now.Nodes - counted.Nodes);
            Interlocked.Add(ref bytesInHand, now.Bytes - counted.Bytes);
            Interlocked.Add(ref bitsInHand, now.Bits - counted.Bits);
            counted = now;
        }
    }

    private BranchAndCut SearchOf(Part part, ProofLog log, Incumbent own)
    {
        Trail trail = model.NewTrail(part.Facts, warmRelaxation?.Invoke(), log);
        trail.Domain.Clauses.Adopt(part.Learnt);
        Pseudocosts learnt = history.Copy();
        var heuristics = new Heuristics(model, trail, learnt, own) { Seed = 1 + part.Index, StartsSlowly = true };
        var cuts = new NodeCuts(trail);
        var search = new BranchAndCut(trail, new() { FreeTrying = 0 }, learnt, model.Cancellation)
        {
            Incumbent = own,
            Directions = top.Directions,
            Strengthen = _ => heuristics.Run() || cuts.Run(),
        };
        search.Root.Directions = part.Node.Directions;
        return search;
    }
}
