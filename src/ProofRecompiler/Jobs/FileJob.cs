using System.Diagnostics;
using ProofRecompiler.Checking;
using ProofRecompiler.Documents;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Loading;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Passes;
using ProofRecompiler.Passes.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving.Json;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>One command's work on one proof. Every failure is a <see cref="ProofException"/> that starts with a file's name.</summary>
/// <param name="Input">The proof.</param>
/// <param name="Limits">How much input is accepted.</param>
/// <param name="Workers">How the work runs.</param>
internal sealed record FileJob(Source Input, Limits Limits, Workers Workers)
{
    /// <summary>A limit below this is one on the passes alone, so that it tells a valid small proof from an invalid one.</summary>
    private static readonly TimeSpan LeastHardLimit = TimeSpan.FromSeconds(1);

    /// <summary>Whether wrong certificates of empty leaves are derived afresh.</summary>
    public bool Mend { get; init; }

    /// <summary>The path of the model that the output is to state.</summary>
    public string? Model { get; init; }

    /// <summary>The proof's size, whether or not it is valid.</summary>
    public Figures Measure() => Input.Read(Limits, Workers, input =>
        {
            if (input.File.Format == FileFormat.Json)
            {
                Proof proof = JsonProofReader.Read(input.File.Stream, input.File.Limits, Workers);
                long bytes = input.File.Finish();
                return new FileSummary(Input.Name, bytes).With(new(proof), JsonBytes.Of(proof, bytes, Workers), Workers).Figures!;
            }

            using var loader = new ProofLoader(new(), Workers) { Policy = FaultPolicy.LeaveBare, CountsBytes = true };
            return FileSummary.Of(loader.Load(input.File), Input.Name, input, inFull: true, Workers).Figures!;
        });

    /// <summary>Acts on the proof as a certified tree.</summary>
    public T WithTree<T>(Func<ProofTree, T> action) => Input.Read(Limits, Workers, input =>
        {
            using var loader = new ProofLoader(new(), Workers);
            return action(loader.Load(input.File).Tree);
        });

    /// <param name="target">Where the proof goes.</param>
    /// <param name="kind">The kind to give, or null for the input's own where that can be certified.</param>
    public JobResult Convert(Target target, ProofKind? kind) => Transform(target, kind, null, Workers, () => { });

    /// <param name="target">Where the proof goes.</param>
    /// <param name="options">What to aim for. Reading the input counts towards the time limit.</param>
    public JobResult Recompile(Target target, RecompileOptions options)
    {
        (bool isValid, TimeSpan? limit) = (false, options.TimeLimit < LeastHardLimit ? LeastHardLimit : options.TimeLimit);
        long start = Stopwatch.GetTimestamp();
        JobResult result = Deadline.Run(
            limit,
            Workers,
            workers => Transform(target with { Form = options.Form }, null, options, workers, () => isValid = true),
            () =>
                isValid
                    ? new TargetNotMetException(
                        $"{Input.Name}: the proof is valid, but the time limit ran out before the output was checked"
                    )
                    : Verification.Undecided(Input)
        );
        return Rewrite.WithBound(result, limit - Stopwatch.GetElapsedTime(start), Workers);
    }

    private JobResult Transform(Target target, ProofKind? kind, RecompileOptions? options, Workers workers, Action onValid)
    {
        using var rewrite = new Rewrite(target, Input, [Input.Path, .. Model is null ? [] : (string[])[Model]], workers);
        Problem? model = Model is null ? null : ModelFiles.Read(new Source(Model), Limits, rewrite.Remarks, workers);
        FaultPolicy policy =
            !Mend ? FaultPolicy.Refuse
            : model is null ? FaultPolicy.Mend
            : FaultPolicy.Salvage;
        using var loader = new ProofLoader(rewrite.Remarks, workers)
        {
            PrefersCuts = kind == ProofKind.CuttingPlanes,
            Policy = policy,
            CountsBytes = target.IsReported,
        };
        workers.Stage?.Invoke("reading");
        (LoadedProof loaded, FileSummary before) = Input.Read(
            Limits,
            workers,
            input =>
                loader.Load(input.File) is var found && (policy == FaultPolicy.Mend ? Mended(found, workers) : found) is var read
                    ? (read, FileSummary.Of(read, Input.Name, input, target.IsReported, workers))
                    : default,
            target.IsReported
        );
        onValid();
        if (model is null)
        {
            ScipOriginal.WarnIfPresolved(loaded.Tree.Problem, Input, Limits, rewrite.Remarks, workers);
        }

        return rewrite.Run(
            model is null ? loaded : Input.Blame(() => OnModel(loaded, model, rewrite.Remarks, workers)),
            before,
            options,
            kind ?? (loaded.Stated is CuttingPlaneProof && model is null ? ProofKind.CuttingPlanes : ProofKind.Branching)
        );
    }

    /// <summary>The proof with a certificate at each leaf that rests on a wrong step.</summary>
    private static LoadedProof Mended(LoadedProof loaded, Workers workers)
    {
        if (loaded.Faults is not [var first, ..])
        {
            return loaded;
        }

        workers.Stage?.Invoke("mending");
        string others = loaded.Faults.Count > 1 ? $" (the first of {loaded.Faults.Count} such steps)" : "";
        return Mender.MendRounding(loaded.Tree, loaded.Doubtful, workers) is { } point
            ? throw new InvalidProofException(
                $"{first.Place} does not follow{others}{(first.Cause is { } cause ? $": {cause}" : "")}. "
                    + $"The proof cannot be mended: {Mender.Obstacle(loaded.Tree.Problem, point)}"
            )
            : new(loaded.Tree) { Log = loaded.Log };
    }

    private LoadedProof OnModel(LoadedProof loaded, Problem model, Remarks remarks, Workers workers)
    {
        Reliance reliance = loaded.Reliance ?? ProofChecker.RelianceOf(loaded.Tree.Flatten(workers));
        var transfer = new ModelTransfer(loaded.Tree, reliance, model, remarks, workers) { Doubtful = loaded.Doubtful };
        try
        {
            return new(Mend ? transfer.Mending(mayImprove: false) : transfer.Exactly()) { Stated = loaded.Stated };
        }
        catch (InvalidProofException failure)
        {
            throw new InvalidProofException($"it is not about the model {Model}: {failure.Message}");
        }
    }
}
