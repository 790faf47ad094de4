using System.IO.Compression;
using System.Security.Cryptography;
using ProofRecompiler.Formats;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Reports;
using ProofRecompiler.Saving;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Saving.Json;
using ProofRecompiler.Saving.Lean;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>A file that has been written, and what the verifier made of it.</summary>
internal sealed record SavedProof(FileSummary File, VerifiedClaim Claim);

/// <summary>
/// An output file for a proof. It takes its name only once its bytes have been read back through the verifier, and have proved
/// what was asked.
/// </summary>
internal sealed class ProofOutput : IDisposable
{
    /// <summary>A bare proof is small and meant to be kept, so it is worth zstd's slowest level.</summary>
    private const int BareLevel = 19;

    /// <summary>The level of zstd that packs about as fast as a proof is written.</summary>
    private const int UsualLevel = 9;

    /// <summary>The longest VIPR file that is read into a tree just for its figures.</summary>
    private const long MostMeasuredBytes = 32 << 20;

    /// <summary>The longest whose multipliers are added up for each leaf, if only a summary would show their bits.</summary>
    private const long MostSummarizedBytes = 1 << 20;

    private readonly AtomicFile file;
    private readonly string packing;
    private readonly LeanWriter lean;
    private OutputFormat? format;

    /// <exception cref="BadInputException">The name tells no format, is that of an input, or cannot be written.</exception>
    public ProofOutput(Target target, string[] inputs)
    {
        lean = new(target.Lean, target.Path, inputs.FirstOrDefault());
        var name = OutputName.Of(lean.Path);
        OutputFormat? needed = target.Form switch
        {
            ProofForm.Weak => OutputFormat.Vipr,
            ProofForm.Bare => OutputFormat.Json,
            _ => null,
        };
        Target = target;
        format = name.Format ?? target.Format ?? needed;
        packing = name.Packing;
        string? fault =
            target.Format is not null && format != target.Format
                ? $"{(target.Lean.IsProject ? "--lean-project" : "the name")} and --format ask for different formats"
            : !name.IsWritable ? $"{packing} is read but not written; use .zst or .gz"
            : (name.Format ?? target.Format) is null && target.Path != "-"
                ? "the name must end in .json or .vipr, either with .gz or .zst, or in .lean, unless --format is given"
            : format == OutputFormat.Lean && packing != "" ? "Lean reads no packed file, so the name must end in .lean"
            : needed is { } only && only != format
                ? $"--form {target.Form.ToString().ToLowerInvariant()} is written only as {only.ToString().ToUpperInvariant()}"
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault) { File = target.Path };
        }

        lean.Prepare();
        file = AtomicFile.Prepare(lean.Path, inputs);
    }

    public Target Target { get; }

    /// <summary>Whether the format is VIPR, or is still to follow the input's.</summary>
    public bool MayBeVipr => format is null or OutputFormat.Vipr;

    /// <summary>Whether a tree has to be in memory as a whole to be written.</summary>
    public bool NeedsWholeTree => format == OutputFormat.Lean || Target.Form == ProofForm.Bare;

    /// <summary>
    /// Whether the figures of a VIPR file are to be those that stats gives: of the tree that is read from it, and not of the tree
    /// that it was written from. That takes some time, and it is not done for a huge file.
    /// </summary>
    public bool MeasuresFile { get; set; }

    private IProofWriter Writer =>
        format switch
        {
            OutputFormat.Json => new JsonWriter(),
            OutputFormat.Vipr => new ViprWriter(Target.Form == ProofForm.Weak),
            _ => lean,
        };

    /// <summary>Standard output with no format asked for takes this one.</summary>
    public OutputFormat Choose(OutputFormat fallback) => format ??= fallback;

    public bool CanState(Problem problem) => Writer.Refusal(problem) is null;

    /// <summary>Refuses a problem that the format cannot state, ahead of the long work.</summary>
    public void Admit(Problem problem)
    {
        if (Writer.Refusal(problem) is { } fault)
        {
            throw new BadInputException(fault) { File = file.Name };
        }
    }

    /// <param name="proof">Certified, or an enumerative proof for JSON.</param>
    /// <param name="required">What the output must prove.</param>
    /// <param name="remarks">Hears what a check in Lean will trust and cost.</param>
    /// <param name="workers">How the work runs.</param>
    public SavedProof Write(Proof proof, RequiredClaim required, Remarks remarks, Workers workers)
    {
        Admit(required.Problem);
        proof = format == OutputFormat.Json ? proof : proof.AsTree();
        Proof stated = Target.Form == ProofForm.Bare ? WithoutMultipliers(proof) : proof;
        SavedProof saved = Save(
            stream => Writer.Write(stated, stream, remarks, workers),
            written => format == OutputFormat.Lean
                    ? CheckForLean(written, proof, required, workers)
                    : ReadBack(written, Target.Form == ProofForm.Bare ? proof : null, required, workers),
            workers
        );
        ByteSplit? split =
            Target.IsReported && format == OutputFormat.Json ? JsonBytes.Of(stated, saved.File.Bytes, workers) : null;
        return saved with { File = (saved.File with { Split = split ?? saved.File.Split }).With(new(stated), workers) };
    }

    /// <summary>The same for a certified tree.</summary>
    public SavedProof Write(ProofTree tree, string? comment, RequiredClaim required, Remarks remarks, Workers workers)
    {
        if (Writer is not ViprWriter writer)
        {
            return tree.IsPacked && !NeedsWholeTree
                ? StreamJson(tree, comment, required, workers)
                : Write(tree.Flatten(workers) with { Comment = comment }, required, remarks, workers);
        }

        Admit(required.Problem);
        long length = 0;
        bool measuresFile = MeasuresFile && !IsWrittenAsItIs(tree);
        bool IsOnlyCounted() => measuresFile && Target is { IsBrief: true, IsReported: false } && length > MostSummarizedBytes;
        SavedProof saved = Save(
            stream =>
            {
                var counted = new OutputStream(stream);
                writer.Write(tree, comment, counted, workers);
                length = counted.Position;
            },
            written => measuresFile && length <= MostMeasuredBytes
                ? ReadAsTree(written, required, IsOnlyCounted(), workers)
                : ReadBack(written, null, required, workers),
            workers
        );
        if (IsOnlyCounted())
        {
            return saved;
        }

        FileSummary summary = Target.IsReported && !tree.IsPacked ? saved.File.With(tree.Outline(workers), workers) : saved.File;
        return saved with { File = summary.With(saved.File.Figures ?? summary.Figures ?? TreeFigures.Of(tree, workers)) };
    }

    public void Dispose() => file.Dispose();

    /// <summary>An LP's proof is one step with the leaf's own multipliers, so the file's figures are the tree's.</summary>
    private bool IsWrittenAsItIs(ProofTree tree) =>
        Target.Form == ProofForm.Full && tree.Premises.Goal is { } goal && tree.Root.Refutation?.FactorOf(goal) == 1;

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

    /// <summary>Writes and checks a tree that is too large to be held.</summary>
    private SavedProof StreamJson(ProofTree tree, string? comment, RequiredClaim required, Workers workers)
    {
        Admit(required.Problem);
        var flat = new FlatTree(tree.Root, workers);
        var figures = new TreeFigures(tree.Problem, workers);
        var head = new BranchingProof(tree.Problem, []) { Comment = comment, Symmetries = flat.Symmetries };
        SavedProof saved = Save(stream => JsonWriter.Write(head, flat.Runs().Select(Counted), stream, workers), Check, workers);
        return saved with { File = saved.File.With(figures.Total) };

        Node[] Counted(Node[] run)
        {
            figures.Add(run, i => CertificateSize.Of(run[i].Farkas));
            return run;
        }

        SavedProof Check(Stream written)
        {
            using var raw = new WatchedStream(written, Target.IsReported, workers);
            var input = new InputFile(raw, Limits.None);
            VerifiedClaim claim = VerifiedClaim.OfStreamed(input, workers) ?? throw new InvalidProofException("a node is wrong");
            return new(new(file.Name, input.Finish()) { Sha256 = raw.Finish() }, required.Judge(claim));
        }
    }

    /// <summary>Checks a VIPR file, and measures the tree that its steps make, or only counts its nodes.</summary>
    private SavedProof ReadAsTree(Stream written, RequiredClaim required, bool countsOnly, Workers workers)
    {
        using var raw = new WatchedStream(written, Target.IsReported, workers);
        using var loader = new ProofLoader(new(), workers with { Stage = null }) { CountsBytes = Target.IsReported };
        var input = new InputFile(raw, Limits.None);
        LoadedProof loaded = loader.Load(input);
        VerifiedClaim claim = required.Judge(loaded.Verified ?? throw new InvalidProofException("its solution is wrong"));
        long bytes = input.Finish();
        var summary = new FileSummary(file.Name, bytes)
        {
            Sha256 = raw.Finish(),
            Steps = loaded.Log!.Steps,
            Split = loaded.Log.Bytes?.Of(bytes),
        };
        return countsOnly
            ? new(summary with { Nodes = TreeSize.Of(loaded.Tree.Root).Nodes }, claim)
            : new(summary.With(TreeFigures.Of(loaded.Tree, workers)), claim);
    }

    private SavedProof Save(Action<Stream> write, Func<Stream, SavedProof> check, Workers workers)
    {
        workers.Stage?.Invoke("writing");
        SavedProof? saved = null;
        file.Write(Pack, written =>
        {
            workers.Stage?.Invoke("checking the output");
            try
            {
                saved = check(written);
                workers.Cancellation.ThrowIfCancellationRequested();
            }
            catch (ProofException failure)
            {
                // A failure here must not read as a verdict on the input.
                string cause =
                    $"not written, because it fails the final check. This is a bug in proof-recompiler: {failure.Message}";
                throw new BadInputException(cause, failure) { File = file.Name };
            }

            lean.SaveImports();
        });
        lean.Complete();
        return saved!;

        void Pack(Stream stream)
        {
            using Stream? packer =
                packing == ".gz" ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true)
                : packing == ".zst"
                    ? new ZstdSharp.CompressionStream(stream, Target.Form == ProofForm.Bare ? BareLevel : UsualLevel)
                : null;
            (packer as ZstdSharp.CompressionStream)?.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
            write(packer ?? stream);
        }
    }

    /// <summary>
    /// Only Lean can check a Lean file's proof. So the verifier checks the proof that it was written from, and the statement is
    /// read back. It states that proof's claim, and not what the solution may show beyond it.
    /// </summary>
    private SavedProof CheckForLean(Stream written, Proof proof, RequiredClaim required, Workers workers)
    {
        lean.ReadBack(written).MustState(proof.Problem);
        written.Position = 0;
        return new(
            new(file.Name, written.Length + lean.ImportedBytes) { Sha256 = Convert.ToHexStringLower(SHA256.HashData(written)) },
            required.Judge(VerifiedClaim.Of(proof, new GapFiller(new(), workers), workers)).WeakenedTo(proof.Problem.Claim)
        );
    }

    private SavedProof ReadBack(Stream written, Proof? twin, RequiredClaim required, Workers workers)
    {
        using var raw = new WatchedStream(written, Target.IsReported, workers);
        var input = new InputFile(raw, Limits.None);
        var filler = new GapFiller(new(), workers) { Twin = twin, Bytes = Target.IsReported ? new() : null };
        VerifiedClaim claim = required.Judge(VerifiedClaim.Of(input, filler, workers));
        var summary = new FileSummary(file.Name, input.Finish()) { Sha256 = raw.Finish() };
        return new(
            input.Format == FileFormat.Vipr
                ? summary with
                {
                    Steps = filler.Steps,
                    Split = filler.Bytes?.Of(summary.Bytes),
                }
                : summary,
            claim
        );
    }
}
