using System.Diagnostics;
using ProofRecompiler.Documents;
using ProofRecompiler.Loading;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>Where a proof goes, and how.</summary>
/// <param name="Path">A file, or "-" for standard output.</param>
internal sealed record Target(string Path)
{
    /// <summary>The format where the name does not tell.</summary>
    public OutputFormat? Format { get; init; }

    public ProofForm Form { get; init; }

    /// <summary>Whether a Lean file leaves its check to compiled code.</summary>
    public bool IsNative { get; init; }

    /// <summary>Whether the result has a report, which for VIPR takes extra time. The output is the same.</summary>
    public bool IsReported { get; init; }

    public ProofOutput Prepare(params ReadOnlySpan<string> inputs) =>
        new(Path, Format, Form, inputs) { IsNative = IsNative, IsReported = IsReported };
}

/// <summary>The way of a loaded proof: through the passes, if any are asked for, and into its output.</summary>
internal sealed class Rewrite(Target target, Source input, string[] inputPaths, Workers workers) : IDisposable
{
    public const string Larger = "the output is larger than the input";

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly ProofOutput output = target.Prepare(inputPaths);

    public Remarks Remarks { get; } = new();

    /// <summary>Works out the theorem's bound for a report, or leaves it out where that would pass the time limit.</summary>
    public static JobResult WithBound(JobResult result, TimeSpan? time, Workers workers)
    {
        try
        {
            workers.Stage?.Invoke("working out the theorem's bound");
            TimeSpan? limit = time < TimeSpan.FromSeconds(0.25) ? TimeSpan.FromSeconds(0.25) : time;
            _ = result.Report?.Bound is { } bound
                ? Deadline.Run(limit, workers, _ => bound.Value, () => new TargetNotMetException(""))
                : null;
            return result;
        }
        catch (Exception failure)
            when (failure is TargetNotMetException
                || (failure is OperationCanceledException && !workers.Cancellation.IsCancellationRequested)
            )
        {
            result.Remarks.Warnings.Add("the time limit left no time to work out the theorem's bound for the report");
            return result with { Report = result.Report! with { Bound = null } };
        }
    }

    /// <param name="loaded">The proof.</param>
    /// <param name="before">The size of its file.</param>
    /// <param name="options">Null to run no pass.</param>
    /// <param name="kind">The kind of proof to write.</param>
    public JobResult Run(LoadedProof loaded, FileSummary before, RecompileOptions? options, ProofKind kind = ProofKind.Branching)
    {
        (Problem wanted, Proof? stated) = (loaded.Tree.Problem, loaded.Stated);
        OutputFormat format = output.Choose(stated is null ? OutputFormat.Vipr : OutputFormat.Json);
        bool isVipr = format == OutputFormat.Vipr;
        CuttingPlaneProof? cuts =
            kind == ProofKind.CuttingPlanes && wanted.Claim.NeedsProof
                ? input.Blame(() => CutChain.ToCuts(loaded.Tree, loaded.Place))
                : null;
        output.Admit(wanted);
        Remarks.Warnings.AddRange(
            target.IsNative && format != OutputFormat.Lean ? ["--native-decide has no effect: the output is not a Lean file"] : []
        );
        Verification.WarnOfLittle(wanted, input, Remarks);
        (Recompilation? passes, IReadOnlyList<PassReport> reports) = (null, []);
        if (options is not null && wanted.Claim.NeedsProof)
        {
            RecompileOptions aim = options.After(Stopwatch.GetElapsedTime(start)) with { ForVipr = isVipr };
            (cuts, passes, reports) = input.Blame(() => Recompile(loaded, cuts, aim));
        }

        // Only --box may add rows, and nothing else of the problem is taken from the passes.
        ProofTree tree = passes?.Tree ?? loaded.Tree;
        Constraint[] box = options?.Box == true ? tree.Problem.Constraints[wanted.Constraints.Length..] : [];
        string? comment =
            box.Length == 0
                ? stated?.Comment
                : $"{stated?.Comment} The last {box.Length} constraints were added by --box: the claim holds inside that box.".TrimStart();
        if (wanted.Claim is Claim.Range { Objective.Constant: { IsZero: false } constant } && format != OutputFormat.Lean)
        {
            comment =
                $"{comment} The model's objective also has the constant {constant}, which this file leaves out.".TrimStart();
        }

        wanted = wanted with { Constraints = [.. wanted.Constraints, .. box] };
        SavedProof saved = output.Write((cuts as Proof ?? tree.Flatten(workers)) with { Comment = comment }, wanted, Remarks, workers);
        var after = FileSummary.Of(saved, before, workers);
        Remarks.Warnings.AddRange(
            options is not null
            && format != OutputFormat.Lean
            && WhyLarger(before, after, isVipr == (stated is null)) is { } reason
                ? [$"{Larger}, because {reason}"]
                : []
        );
        var result = new JobResult(before, after, saved.Claim, Remarks, Stopwatch.GetElapsedTime(start).TotalSeconds);
        return !target.IsReported
            ? result
            : result with
            {
                Report = new(before.ToReported(), after.ToReported(), options?.Strategy ?? Strategy.Auto)
                {
                    Claim = saved.Claim,
                    PassList = options?.Passes,
                    Bound = passes?.Bound,
                    Passes = reports,
                    Warnings = Remarks.Warnings,
                    Mended = Remarks.Mended,
                    Seconds = result.Seconds,
                    Tree = passes?.Tree,
                },
            };
    }

    public void Dispose() => output.Dispose();

    private static string? WhyLarger(FileSummary before, FileSummary after, bool isSameFormat) =>
        after.Bytes <= before.Bytes ? null
        : before.Figures?.IsCertified == false && after.Figures?.IsCertified == true
            ? "it spells out the multipliers that the input leaves out; --form bare does not"
        : after.Figures?.MaxCoefficientBits < before.Figures?.MaxCoefficientBits
        && after.Figures!.StoredBits > before.Figures!.StoredBits
            ? $"coefficients of {after.Figures.MaxCoefficientBits} bits in place of {before.Figures.MaxCoefficientBits} take more nodes and multipliers"
        : !isSameFormat ? "its format takes more bytes for the same proof"
        : before.Steps is not null ? "it spells out each leaf in the form that all checkers read; --form weak is shorter"
        : "the passes found little to save, and it is laid out with all its keys and one node a line";

    private (CuttingPlaneProof?, Recompilation?, IReadOnlyList<PassReport>) Recompile(
        LoadedProof loaded,
        CuttingPlaneProof? list,
        RecompileOptions options
    )
    {
        if (list is not null)
        {
            (CuttingPlaneProof cuts, PassReport pass) = CutRecompiler.Run(list, options, workers);
            Remarks.Warnings.AddRange(
                options.Box ? ["--box added nothing: cuts are recompiled without a bound on the variables"] : []
            );
            Remarks.Warnings.AddRange(
                options.Passes is null ? [] : ["--passes has no effect on a list of cuts; convert it to a tree first"]
            );
            return (cuts, null, [pass]);
        }

        Recompilation result = TreeRecompiler.Run(loaded.Tree, options, workers, loaded.Stated as BranchingProof);
        Remarks.Warnings.AddRange(result.Warnings);
        return (null, result, result.Passes);
    }
}
