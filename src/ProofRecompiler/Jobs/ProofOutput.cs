using System.IO.Compression;
using System.Security.Cryptography;
using ProofRecompiler.Formats;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Saving.Json;
using ProofRecompiler.Saving.Lean;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>A proof that has been written, and what the verifier made of its bytes.</summary>
/// <param name="Name">The name for messages.</param>
/// <param name="Claim">What those bytes prove.</param>
/// <param name="Bytes">Their number, unpacked.</param>
internal sealed record SavedProof(string Name, VerifiedClaim Claim, long Bytes)
{
    /// <summary>Of the file as it stands, where a report wants it.</summary>
    public string? Sha256 { get; init; }

    /// <summary>Where a report wants it.</summary>
    public ByteSplit? Split { get; init; }

    /// <summary>The derived steps of a VIPR file.</summary>
    public long? Steps { get; init; }

    /// <summary>What was written; null for a solver's own steps.</summary>
    public Proof? Proof { get; init; }
}

/// <summary>
/// An output file for a proof. It takes its name only once its bytes have been read back through the verifier, and have proved
/// the claim of the problem as that was first read.
/// </summary>
internal sealed class ProofOutput : IDisposable
{
    private readonly AtomicFile file;
    private readonly string packing;
    private OutputFormat? format;

    /// <param name="path">The file, or "-".</param>
    /// <param name="format">Where the name does not tell.</param>
    /// <param name="form">How much is spelt out.</param>
    /// <param name="inputs">The files that it may not replace.</param>
    /// <exception cref="BadInputException">The name tells no format, is that of an input, or cannot be written.</exception>
    public ProofOutput(string path, OutputFormat? format, ProofForm form, params ReadOnlySpan<string> inputs)
    {
        var name = OutputName.Of(path);
        (this.format, Form, packing) = (name.Format ?? format ?? FormatOf(form), form, name.Packing);
        string? fault =
            name.Format is not null && format is not null && name.Format != format
                ? "the name and --format ask for different formats"
            : !name.IsWritable ? $"{packing} is read but not written; use .zst or .gz"
            : (name.Format ?? format) is null && path != "-"
                ? "the name must end in .json or .vipr, either with .gz or .zst, or in .lean, unless --format is given"
            : this.format == OutputFormat.Lean && packing != "" ? "Lean reads no packed file, so the name must end in .lean"
            : FormatOf(form) is { } needed && needed != this.format
                ? $"--form {form.ToString().ToLowerInvariant()} is written only as {needed.ToString().ToUpperInvariant()}"
            : null;
        file = fault is null ? AtomicFile.Prepare(path, inputs) : throw new BadInputException($"{path}: {fault}");
    }

    public ProofForm Form { get; }

    /// <summary>Whether a Lean file leaves its check to compiled code.</summary>
    public bool IsNative { get; init; }

    /// <summary>Whether the result has what a report needs.</summary>
    public bool IsReported { get; init; }

    private IProofWriter Writer =>
        format switch
        {
            OutputFormat.Json => new JsonWriter(),
            OutputFormat.Vipr => new ViprWriter(Form == ProofForm.Weak),
            _ => new LeanWriter(IsNative),
        };

    /// <summary>Standard output with no format asked for takes this one.</summary>
    public OutputFormat Choose(OutputFormat fallback) => format ??= fallback;

    /// <summary>Refuses a problem that the format cannot state, ahead of the long work.</summary>
    public void Admit(Problem problem) =>
        _ = Writer.Refusal(problem) is { } fault ? throw new BadInputException($"{file.Name}: {fault}") : 0;

    /// <param name="proof">Certified, or an enumerative proof for JSON.</param>
    /// <param name="wanted">The problem and claim that the output must prove.</param>
    /// <param name="remarks">Hears what a check in Lean will trust and cost.</param>
    /// <param name="workers">How the work runs.</param>
    public SavedProof Write(Proof proof, Problem wanted, Remarks remarks, Workers workers)
    {
        Admit(wanted);
        proof = format == OutputFormat.Json ? proof : proof.AsTree();
        Proof stated = Form == ProofForm.Bare ? WithoutMultipliers(proof) : proof;
        SavedProof saved =
            format == OutputFormat.Lean
                ? WriteLean(proof, wanted, remarks, workers)
                : Save(stream => Writer.Write(stated, stream, remarks, workers), wanted, Form == ProofForm.Bare ? proof : null, workers);
        return saved with
        {
            Proof = stated,
            Split = IsReported && format == OutputFormat.Json ? JsonBytes.Of(stated, saved.Bytes, workers) : saved.Split,
        };
    }

    public void Dispose() => file.Dispose();

    private static OutputFormat? FormatOf(ProofForm form) =>
        form == ProofForm.Weak ? OutputFormat.Vipr
        : form == ProofForm.Bare ? OutputFormat.Json
        : null;

    private static Proof WithoutMultipliers(Proof proof) =>
        proof switch
        {
            BranchingProof tree => tree with { Nodes = Array.ConvertAll(tree.Nodes, node => node with { Farkas = null }) },
            CuttingPlaneProof list => list with
            {
                Cuts = Array.ConvertAll(list.Cuts, cut => cut with { From = null }),
                Farkas = null,
            },
            _ => proof,
        };

    /// <summary>Only Lean can read a Lean file, so the verifier reads the same proof in another format.</summary>
    private SavedProof WriteLean(Proof proof, Problem wanted, Remarks remarks, Workers workers)
    {
        using var twin = TemporaryFile.Beside(Path.Combine(Path.GetTempPath(), "proof-recompiler"));
        IProofWriter standIn = wanted.Claim.NeedsProof ? new JsonWriter() : new ViprWriter(isWeak: false);
        standIn.Write(proof, new OutputStream(twin.Stream), remarks, workers);
        SavedProof saved = ReadBack(twin.OpenToRead(), wanted, null, workers) with { Split = null, Steps = null };
        file.Write(
            stream => Writer.Write(proof, stream, remarks, workers),
            written => saved = saved with { Bytes = written.Length, Sha256 = Convert.ToHexStringLower(SHA256.HashData(written)) }
        );
        return saved;
    }

    private SavedProof Save(Action<Stream> write, Problem wanted, Proof? twin, Workers workers)
    {
        workers.Stage?.Invoke("writing");
        SavedProof? saved = null;
        file.Write(
            stream =>
            {
                // A bare proof is small and meant to be kept, so it is worth the slowest level.
                using Stream? packer =
                    packing == ".gz" ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true)
                    : packing == ".zst" ? new ZstdSharp.CompressionStream(stream, Form == ProofForm.Bare ? 19 : 9)
                    : null;
                (packer as ZstdSharp.CompressionStream)?.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
                write(packer ?? stream);
            },
            written => saved = ReadBack(written, wanted, twin, workers)
        );
        return saved!;
    }

    private SavedProof ReadBack(Stream written, Problem wanted, Proof? twin, Workers workers)
    {
        workers.Stage?.Invoke("checking the output");
        try
        {
            using var raw = new WatchedStream(written, IsReported, workers);
            (var input, var prover) = (
                new InputFile(raw, Limits.None),
                new GapFiller(new(), workers) { Twin = twin, Bytes = IsReported ? new() : null }
            );
            var claim = VerifiedClaim.Of(input, prover, workers);
            claim.MustProve(wanted);
            (long bytes, bool isVipr) = (input.Finish(), input.Format == FileFormat.Vipr);

            // No file states a constant, so the verdict takes it from the model.
            claim = wanted.Claim is Claim.Range { Objective.Constant.IsZero: false }
                ? claim.In(wanted, [.. Enumerable.Range(0, wanted.Dimension)], mismatch =>
                    $"{mismatch.Kind} {mismatch.Index} differs"
                )
                : claim;
            workers.Cancellation.ThrowIfCancellationRequested();
            return new(file.Name, claim, bytes)
            {
                Sha256 = raw.Finish(),
                Steps = isVipr ? prover.Steps : null,
                Split = isVipr ? prover.Bytes?.Of(bytes) : null,
            };
        }
        catch (ProofException failure)
        {
            // The input was valid, so a failure here must not read as a verdict on it.
            throw new BadInputException(
                $"{file.Name}: not written, because it fails the final check. This is a bug in proof-recompiler: {failure.Message}",
                failure
            );
        }
    }
}
