using System.Diagnostics;
using ProofRecompiler.Passes;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Recompiling;

/// <summary>Runs passes one after another over a tree, and keeps account of what each does to its size.</summary>
internal sealed class Pipeline
{
    private readonly List<PassReport> reports = [];

    public Pipeline(PassContext context)
    {
        Context = context;
        Size = Input = TreeSize.Of(context.Tree.Root, context.Workers);
    }

    public PassContext Context { get; }

    public TreeSize Input { get; }

    public TreeSize Size { get; private set; }

    /// <summary>The most nodes that the theorem allows the output.</summary>
    public long NodeBudget => Input.Nodes + (Context.NodesPerLeaf * Input.Leaves);

    public IReadOnlyList<PassReport> Reports => reports;

    /// <summary>Runs a pass that the result needs, and returns whether it changed the tree's size.</summary>
    public bool Run(string name, Func<PassContext, PassReport> pass) => Run(name, pass, isOptional: false);

    /// <summary>Runs a pass that stops when the time is up, and returns whether it changed the tree's size.</summary>
    public bool RunOptional(string name, Func<PassContext, PassReport> pass) => Run(name, pass, isOptional: true);

    /// <summary>Returns an action, to be called at most once, that undoes every pass from here on.</summary>
    public Action Checkpoint()
    {
        (TreeNode saved, TreeSize size, int count) = (Context.Tree.Root.Copy(), Size, reports.Count);
        return () =>
        {
            Context.Tree.Root.Become(saved);
            Size = size;
            reports.RemoveRange(count, reports.Count - count);
        };
    }

    private bool Run(string name, Func<PassContext, PassReport> pass, bool isOptional)
    {
        Context.Workers.Stage?.Invoke(name);
        long start = Stopwatch.GetTimestamp();
        TreeSize before = Size;
        PassReport report = isOptional && Context.IsLate ? new(name) : pass(Context);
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
        return Size != before with { DeferredBits = Size.DeferredBits };
    }
}
