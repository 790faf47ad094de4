using System.Diagnostics;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>A tree as it was, with its size and the passes that had run.</summary>
internal sealed record Checkpoint(TreeNode Root, TreeSize Size, PassReport[] Passes);

/// <summary>A tree on its way through the passes: what they aim at, and an account of what each does to its size.</summary>
internal sealed class Pipeline
{
    private readonly List<PassReport> reports = [];
    private readonly int maxBits;
    private Forecast? forecast;

    public Pipeline(PassContext context, int? maxBits = null)
    {
        (Context, this.maxBits) = (context, maxBits ?? int.MaxValue);
        Size = Input = TreeSize.Of(context.Tree.Root, context.Workers);
    }

    public PassContext Context { get; }

    public TreeSize Input { get; }

    public TreeSize Size { get; private set; }

    /// <summary>The most nodes that the theorem allows the output.</summary>
    public long NodeBudget => Input.Nodes + (Context.NodesPerLeaf * Input.Leaves);

    /// <summary>The bits that no branch should exceed: those of the open question's bound, or the user's limit.</summary>
    public long TargetBits => Capped(TheoremSizes.Open, Size.MaxBits);

    /// <summary>The most bits of a branch that a search makes.</summary>
    public long SearchBits => Capped(TheoremSizes.Open, Math.Min(32, Input.MaxBits));

    /// <summary>Whether the input is past the theorem's bound or the user's limit, which is worth more stored bits to mend.</summary>
    public bool MayGrow => Input.MaxBits > Capped(TheoremSizes.Proved, Input.MaxBits);

    /// <summary>Of the tree as it is when a pass first asks.</summary>
    public Forecast Forecast => forecast ??= Forecast.Of(Context.Tree.Root, Context.Cost, Context.Workers);

    /// <summary>What the tree takes in the form that is to be written.</summary>
    public long Cost => Context.Cost.Of(Context.Tree.Root);

    public IReadOnlyList<PassReport> Reports => reports;

    public Checkpoint Save() => new(Context.Tree.Root.Snapshot(), Size, [.. reports]);

    /// <summary>Goes back to a checkpoint, which is used up.</summary>
    public void Restore(Checkpoint checkpoint)
    {
        Context.Tree.Root.Become(checkpoint.Root);
        Size = checkpoint.Size;
        reports.Clear();
        reports.AddRange(checkpoint.Passes);
    }

    /// <summary>Works out the certificates that are deferred, so that the passes see their sizes.</summary>
    public void WorkOutDeferred()
    {
        Context.Tree.WorkOut(Context.Workers);
        Size = TreeSize.Of(Context.Tree.Root, Context.Workers);
    }

    public void Run(string name, Func<Pipeline, PassReport> pass, bool isOptional)
    {
        Context.Workers.Stage?.Invoke(name);
        long start = Stopwatch.GetTimestamp();
        TreeSize before = Size;
        PassReport report = isOptional && Context.IsLate ? new(name) : pass(this);
        Size = TreeSize.Of(Context.Tree.Root, Context.Workers);
        long changed = report.Swapped + report.Unrolled + report.Substituted + report.ProvedAgain;
        reports.Add(
            report with
            {
                Kept = Math.Clamp(before.Splits - changed, 0, Size.Splits),
                NodesPruned = Math.Max(0, before.Nodes + (2 * report.CutsAdded) - Size.Nodes),
                BitsSaved = before.StoredBits + before.DeferredBits - Size.StoredBits - Size.DeferredBits,
                Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
                Stopped = isOptional && Context.IsLate,
            }
        );
    }

    /// <summary>R is costly, and is found only for numbers that exceed the bound with R at its least.</summary>
    private long Capped(Func<int, Integer, long> bound, int bits)
    {
        int n = Context.IntegerVariables;
        return Math.Min(maxBits, bits <= bound(n, 1) ? bound(n, 1) : bound(n, Context.Box.Radius ?? 1));
    }
}
