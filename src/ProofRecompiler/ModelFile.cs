using ProofRecompiler.Formats;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;

namespace ProofRecompiler;

/// <summary>A model in MPS, LP or OPB format, packed or not, which exact SCIP can be set to solve.</summary>
/// <example><c>new ModelFile("model.lp").Certify("proof.vipr").Claim.Optimum</c></example>
/// <param name="path">The file, or "-" for standard input.</param>
public sealed class ModelFile(string path)
{
    /// <inheritdoc cref="ProofFile.Limits"/>
    public Limits Limits { get; init; } = new();

    /// <inheritdoc cref="ProofFile.Jobs"/>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>The path of SCIP, or null to look for it on the PATH.</summary>
    public string? Scip { get; init; }

    /// <summary>The path of a file with further settings for SCIP, or null.</summary>
    public string? ScipSettings { get; init; }

    /// <inheritdoc cref="ProofFile.NativeDecide"/>
    public bool NativeDecide { get; init; }

    /// <summary>
    /// Solves the model, and writes a small checked proof of its optimum or infeasibility. Where the time limit stops the solver,
    /// the proof and the result's claim are of the range that it had reached.
    /// </summary>
    /// <param name="outputPath">Ends in .json or .vipr, either with .gz or .zst, or in .lean.</param>
    /// <param name="options">What to aim for, or null for the defaults.</param>
    /// <param name="cancellation">Stops the work, and the solver, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="BadInputException">A file cannot be read or written, the model is unbounded, or SCIP is missing.</exception>
    /// <exception cref="InvalidProofException">The solver's certificate cannot be mended.</exception>
    /// <exception cref="TargetNotMetException">The limit on bits was not met, or that on time left nothing to prove.</exception>
    public WrittenProof Certify(string outputPath, RecompileOptions? options = null, CancellationToken cancellation = default) =>
        new(
            new CertifyJob(new(path), Limits, new(Math.Max(1, Jobs), cancellation))
            {
                Scip = Scip,
                Settings = ScipSettings,
            }.Run(new(outputPath) { IsNative = NativeDecide }, options ?? new())
        );
}
