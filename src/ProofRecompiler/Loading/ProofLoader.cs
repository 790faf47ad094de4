using ProofRecompiler.Documents;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Loading.Conversions;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>An input, checked and certified.</summary>
internal abstract record LoadedProof(CertifiedProof Proof)
{
    /// <param name="Proof">Of the kind that was asked for.</param>
    /// <param name="Stated">As the file states it.</param>
    public sealed record Json(CertifiedProof Proof, Proof Stated) : LoadedProof(Proof);

    /// <param name="Proof">Of the kind that was asked for.</param>
    /// <param name="Source">The certificate's tree.</param>
    /// <param name="Witness">What was counted as it streamed by.</param>
    public sealed record Vipr(CertifiedProof Proof, ViprTree Source, ViprWitness Witness) : LoadedProof(Proof);
}

/// <summary>Reads one proof. A tree's deferred certificates can be worked out until the loader is disposed.</summary>
internal sealed class ProofLoader(Remarks remarks, Workers workers) : IDisposable
{
    private readonly StepArchive archive = new();
    private IDisposable? heapWatch;

    /// <summary>The kind to give; with null, cuts stay cuts and all else becomes a tree.</summary>
    public ProofKind? Kind { get; init; }

    public FaultPolicy Policy { get; init; }

    /// <summary>Whether the witness of a certificate sorts its bytes.</summary>
    public bool CountsBytes { get; init; }

    /// <exception cref="BadInputException">The file is a model or a formula.</exception>
    public static void RequireProof(InputFile input) =>
        _ = input.Format switch
        {
            FileFormat.Dimacs => throw new BadInputException(
                "this is a DIMACS formula, not a proof; \"verify PROOF --against FORMULA\" checks a refutation of it, and \"generate tseitin\" builds one"
            ),
            FileFormat.Mps or FileFormat.Lp => throw new BadInputException(
                "this is a model, not a proof; \"certify MODEL -o OUT\" proves its optimum, and \"verify PROOF --model MODEL\" checks a proof about it"
            ),
            var format => format,
        };

    /// <exception cref="InvalidProofException">The proof is not valid.</exception>
    public static CertifiedProof Certify(Proof stated, ProofKind? kind, bool mend, Remarks remarks, Workers workers)
    {
        if (stated is CuttingPlaneProof list)
        {
            (CuttingPlaneProof cuts, IReadOnlyList<string> mendedCuts) = CutCertifier.Certify(list, mend, workers);
            remarks.Mended.AddRange(mendedCuts);
            return new CertifiedProof.Flat(kind == ProofKind.Branching ? CutChain.ToBranching(cuts) : cuts);
        }

        if (stated is EnumerativeProof enumeration)
        {
            ProofTree converted = EnumToBranching.Convert(enumeration, workers);
            return kind == ProofKind.CuttingPlanes
                ? new CertifiedProof.Flat(EnumToCP.Convert(enumeration, workers))
                : new CertifiedProof.Linked(converted);
        }

        (ProofTree tree, IReadOnlyList<string> mended) = Certifier.Certify((BranchingProof)stated, mend, workers);
        remarks.Mended.AddRange(mended);
        return AsKind(tree, kind, node => stated.Place("node", node));
    }

    /// <exception cref="InvalidProofException">The file does not prove its claim.</exception>
    public LoadedProof Load(InputFile input)
    {
        RequireProof(input);
        if (input.Format == FileFormat.Vipr)
        {
            workers.Stage?.Invoke("checking");
            var witness = new ViprWitness(remarks, Policy, workers.Cancellation)
            {
                Archive = archive,
                Bytes = CountsBytes ? new() : null,
            };
            ViprTree read = ViprImport.Read(input, witness, Policy, remarks, workers);
            heapWatch ??= witness.Heap.Continue();
            return new LoadedProof.Vipr(AsKind(read.Tree, Kind, node => $"node {node} of the certificate's tree"), read, witness);
        }

        Proof stated = JsonProofReader.Read(input.Stream, input.Limits, workers);
        if (stated.Comment?.Contains('\ufffd', StringComparison.Ordinal) == true)
        {
            remarks.Warnings.Add("the comment was not saved as UTF-8, so some of its letters are lost");
        }

        workers.Stage?.Invoke("checking");
        return new LoadedProof.Json(Certify(stated, Kind, Policy != FaultPolicy.Refuse, remarks, workers), stated);
    }

    public void Dispose()
    {
        heapWatch?.Dispose();
        archive.Dispose();
    }

    public static CertifiedProof AsKind(ProofTree tree, ProofKind? kind, Func<int, string> place) =>
        kind == ProofKind.CuttingPlanes && tree.Problem.Claim.NeedsProof
            ? new CertifiedProof.Flat(CutChain.ToCuts(tree, place))
            : new CertifiedProof.Linked(tree);
}
