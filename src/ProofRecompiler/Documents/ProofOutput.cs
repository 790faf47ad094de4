using System.IO.Compression;
using ProofRecompiler.Checking;
using ProofRecompiler.Conversions;
using ProofRecompiler.Files;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Json;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>
/// An output file for a proof, in the format that its name says. Nothing reaches it that has not passed the checker.
/// </summary>
internal sealed class ProofOutput : IDisposable
{
    private readonly AtomicFile file;
    private readonly bool packed;

    private ProofOutput(AtomicFile file, FileFormat? format, bool packed) =>
        (this.file, Format, this.packed) = (file, format, packed);

    /// <summary>Null for standard output with no format asked for, which takes the input's.</summary>
    public FileFormat? Format { get; set; }

    /// <exception cref="BadInputException">The name tells no format, is that of an input, or cannot be written.</exception>
    public static ProofOutput Prepare(string path, FileFormat? format, params ReadOnlySpan<string> inputs)
    {
        bool packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        FileFormat? named = Path.GetExtension(packed ? path[..^3] : path).ToUpperInvariant() switch
        {
            ".JSON" => FileFormat.Json,
            ".VIPR" => FileFormat.Vipr,
            _ => null,
        };
        if (named is not null && format is not null && named != format)
        {
            throw new BadInputException($"{path}: the name and --format ask for different formats");
        }

        return (named ?? format) is null && path != "-"
            ? throw new BadInputException(
                $"{path}: the name must end in .json, .vipr, .json.gz or .vipr.gz, unless --format is given"
            )
            : new(AtomicFile.Prepare(path, inputs), named ?? format, packed);
    }

    /// <summary>Checks and writes a certified proof.</summary>
    public FileSummary Write(Draft draft, Workers workers)
    {
        if (Format == FileFormat.Vipr)
        {
            return WriteVipr(draft, workers);
        }

        if (!draft.Problem.Claim.NeedsProof)
        {
            throw new BadInputException(
                $"{file.Name}: the input's range has no dual side, and JSON cannot state such a claim; write VIPR"
            );
        }

        Proof proof = draft.Flattened(workers).Certified!;
        workers.Stage?.Invoke("checking the output");
        OwnCheck(() => ProofChecker.Check(proof, workers));
        return WriteJson(proof with { Comment = CommentOf(draft) }, workers);
    }

    /// <summary>Writes a proof as it is, bare leaves and all. The caller has decided that it is valid.</summary>
    public FileSummary WriteJson(Proof proof, Workers workers)
    {
        long bytes = WriteBytes(stream => JsonProofWriter.Write(proof, stream, workers), check: null, workers);
        return FileSummary.Of(file.Name, proof, workers) with { Bytes = bytes };
    }

    public void Dispose() => file.Dispose();

    private static string? CommentOf(Draft draft)
    {
        int added =
            draft.Problem.Constraints.Length
            - (draft.Stated?.Problem.Constraints.Length ?? draft.StatedRows ?? draft.Problem.Constraints.Length);
        string? comment = draft.Stated?.Comment ?? draft.Certified?.Comment;
        return added == 0
            ? comment
            : $"{comment} The last {added} constraints were added by --box: the claim holds inside that box.".TrimStart();
    }

    /// <summary>The text itself is checked, as verify would check it.</summary>
    private FileSummary WriteVipr(Draft draft, Workers workers)
    {
        if (draft.Problem.Ellipsoid is not null)
        {
            throw new BadInputException($"{file.Name}: VIPR has no ellipsoids, so this proof can be written only as JSON");
        }

        IStepList? list = !draft.Problem.Claim.NeedsProof
            ? null
            : draft.ViprSteps ?? ViprExport.Plan(AsBranching(), workers);
        int steps = 0;
        long bytes = WriteBytes(
            stream => steps = ViprExport.Write(draft.Problem, list, CommentOf(draft), stream, workers),
            Check,
            workers
        );
        return FileSummary.Of(file.Name, draft, workers) with { Bytes = bytes, Steps = steps };

        BranchingProof AsBranching() =>
            draft.Certified switch
            {
                BranchingProof tree => tree,
                CuttingPlaneProof cuts => CutChain.ToBranching(cuts),
                _ => draft.Tree!.Flatten(workers),
            };

        void Check(Stream written)
        {
            workers.Stage?.Invoke("checking the output");
            using InputFile input = InputFile.Open(written, Limits.None);
            Problem proven = ViprReader.Read(input.Stream, new(Limits.None), workers).Ledger.Claim.Problem;
            if ((ProblemComparison.Difference(proven, draft.Problem) ?? ProblemComparison.Shortfall(proven, draft.Problem)) is { } difference)
            {
                throw new InvalidProofException(difference);
            }
        }
    }

    /// <summary>Returns the length of the text before it is packed.</summary>
    private long WriteBytes(Action<Stream> write, Action<Stream>? check, Workers workers)
    {
        workers.Stage?.Invoke("writing");
        long length = 0;
        file.Write(
            stream =>
            {
                using Stream? packer = packed ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
                var text = new OutputStream(packer ?? stream);
                write(text);
                length = text.Position;
            },
            check is null ? null : written => OwnCheck(() => check(written))
        );
        return length;
    }

    // The input was valid, so a failure here must not read as a verdict on it.
    private void OwnCheck(Action check)
    {
        try
        {
            check();
        }
        catch (ProofException failure)
        {
            throw new BadInputException(
                $"{file.Name}: not written, because it fails the final check. This is a bug in proof-recompiler: {failure.Message}",
                failure
            );
        }
    }
}
