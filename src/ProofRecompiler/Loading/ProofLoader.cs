using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>Reads one proof. A tree's deferred certificates can be worked out until the loader is disposed.</summary>
internal sealed class ProofLoader(Remarks remarks, Workers workers) : IDisposable
{
    private readonly StepArchive archive = new();

    /// <summary>Whether an enumerative proof becomes a chain of cuts, and not a balanced tree.</summary>
    public bool PrefersCuts { get; init; }

    public FaultPolicy Policy { get; init; }

    /// <summary>Whether the log of a certificate sorts its bytes.</summary>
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

    /// <exception cref="InvalidProofException">The file does not prove its claim.</exception>
    public LoadedProof Load(InputFile input)
    {
        RequireProof(input);
        if (input.Format == FileFormat.Vipr)
        {
            workers.Stage?.Invoke("checking");
            var log = new StepLog(remarks, Policy, workers.Cancellation) { Archive = archive, Bytes = CountsBytes ? new() : null };
            return ViprImport.Read(input, log, Policy, remarks, workers);
        }

        Proof stated = JsonProofReader.Read(input.Stream, input.Limits, workers);
        if (stated.Comment?.Contains('\ufffd', StringComparison.Ordinal) == true)
        {
            remarks.Warnings.Add("the comment was not saved as UTF-8, so some of its letters are lost");
        }

        workers.Stage?.Invoke("checking");
        return new(Certify(stated)) { Stated = stated };
    }

    /// <summary>The proof as a tree with a certificate at every leaf. Cuts become a chain of branches.</summary>
    /// <exception cref="InvalidProofException">The proof is not valid.</exception>
    public ProofTree Certify(Proof stated)
    {
        bool mend = Policy != FaultPolicy.Refuse;
        if (stated is EnumerativeProof enumeration)
        {
            ProofTree decided = EnumToBranching.Convert(enumeration, workers);
            return PrefersCuts ? ProofTree.From(EnumToCP.Convert(enumeration, workers).AsTree(), workers) : decided;
        }

        if (stated is CuttingPlaneProof list)
        {
            (CuttingPlaneProof cuts, IReadOnlyList<string> mendedCuts) = CutCertifier.Certify(list, mend, workers);
            remarks.Mended.AddRange(mendedCuts);
            return ProofTree.From(cuts.AsTree(), workers);
        }

        (ProofTree tree, IReadOnlyList<string> mended) = LeafCertifier.Certify((BranchingProof)stated, mend, workers);
        remarks.Mended.AddRange(mended);
        return tree;
    }

    public void Dispose() => archive.Dispose();
}
