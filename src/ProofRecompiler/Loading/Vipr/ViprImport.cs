using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>What checking a valid certificate found.</summary>
/// <param name="Problem">With the best solution.</param>
/// <param name="Steps">The steps of the DER section.</param>
/// <param name="WeakSteps">Those completed from bounds.</param>
/// <param name="IncompleteSteps">Those completed by an LP, whose multipliers were then checked.</param>
/// <param name="Warnings">What is wrong after the claim is proved.</param>
internal sealed record ViprSummary(
    Problem Problem,
    int Steps,
    int WeakSteps,
    int IncompleteSteps,
    IReadOnlyList<string> Warnings
);

/// <summary>A certificate as a tree.</summary>
/// <param name="Summary">What checking found.</param>
/// <param name="Tree">With deferred certificates. A range with no dual side claims nothing that a tree could prove, and has one
/// bare leaf.</param>
/// <param name="Mended">One line for each step that did not follow.</param>
internal sealed record ViprTree(ViprSummary Summary, ProofTree Tree, IReadOnlyList<string> Mended)
{
    /// <summary>The certificate's own steps, unless they have faults or a form that viprchk does not accept.</summary>
    public TrimmedSteps? Trimmed { get; init; }

    /// <summary>Builds the tree again, for a caller that has edited it.</summary>
    public Func<ProofTree>? Rebuild { get; init; }
}

/// <summary>What becomes of a step that does not follow.</summary>
internal enum FaultPolicy
{
    Refuse,

    /// <summary>The leaves that rest on it have no certificates.</summary>
    LeaveBare,

    /// <summary>Those leaves are certified afresh.</summary>
    Mend,
}

/// <summary>Reads VIPR certificates.</summary>
internal static class ViprImport
{
    /// <summary>Checks every step, in memory that follows the stated rows and not the file.</summary>
    public static ViprSummary Verify(Stream source, Limits limits, Workers workers) =>
        Summarize(ViprReader.Read(source, Options(limits, workers), workers));

    /// <summary>The problem and the claim alone.</summary>
    public static Problem ReadProblem(Stream source, Limits limits) =>
        ViprReader.ReadHeader(source, new(limits)).Header.Claim.Problem;

    /// <summary>Checks every step, and builds the tree of those that the claim needs. The tree needs the spool open.</summary>
    public static ViprTree Read(Stream source, ViprSpool spool, Limits limits, FaultPolicy policy, Workers workers)
    {
        ViprCertificate certificate = ViprReader.Read(
            source,
            Options(limits, workers) with
            {
                Spool = spool,
                ListsFaults = policy != FaultPolicy.Refuse,
            },
            workers
        );
        if (certificate.Ledger.Claim.Goal is null)
        {
            return new(Summarize(certificate), new(new(certificate.Ledger.Claim.Problem), TreeNode.Leaf()), []);
        }

        var multipliers = new StepMultipliers(certificate.Ledger, spool, limits);
        var builder = new TreeBuilder(certificate.Ledger, multipliers, limits, workers.Cancellation);
        (ProofTree tree, TrimmedSteps? trimmed) = workers.Both(builder.Build, () =>
            certificate.Ledger.IsProved ? TrimmedSteps.Of(certificate.Ledger, multipliers) : null
        );
        if (policy == FaultPolicy.Mend && !certificate.Ledger.IsProved)
        {
            workers.Stage?.Invoke("mending");
            if (
                builder.Doubtful.Any(cut => !RowRounding.IsShort(cut.Row))
                && Rebuild() is var rounded
                && Mender.TryMendRounded(rounded, workers)
            )
            {
                tree = rounded;
            }
            else if (Mender.Mend(tree, builder.Doubtful, workers) is { } point)
            {
                throw BeyondMending([.. certificate.Faults.Where(fault => builder.IsUsed(fault.Index))], tree.Problem, point);
            }
        }

        return new(Summarize(certificate), tree, [.. certificate.Faults.Select(fault => $"{fault.Place}: {Fate(fault)}")])
        {
            Trimmed = trimmed,
            Rebuild = Rebuild,
        };

        string Fate(ViprFault fault) =>
            builder.IsUsed(fault.Index) ? "what rests on it was derived afresh" : "dropped, as the claim does not need it";

        ProofTree Rebuild() => new TreeBuilder(certificate.Ledger, multipliers, limits, workers.Cancellation).Build();
    }

    private static ViprReadOptions Options(Limits limits, Workers workers) =>
        new(limits) { Completer = new IncompleteSteps(workers.Cancellation).Complete };

    private static ViprSummary Summarize(ViprCertificate certificate)
    {
        ViprLedger ledger = certificate.Ledger;
        Problem problem = ledger.Claim.Problem;
        return new(
            problem,
            ledger.Steps.Count - problem.Constraints.Length,
            ledger.WeakSteps,
            ledger.IncompleteSteps,
            certificate.Warnings
        );
    }

    private static InvalidProofException BeyondMending(List<ViprFault> faults, Problem problem, Fraction[] point)
    {
        string text = RowText.Point(point, problem.Variables);
        string verdict = ProofChecker.SolutionFault(problem, SparseVector.Dense(point)) is null
            ? $"the claim is false, as the feasible point {text} shows"
            : $"a node that it should close holds the point {text}, and a short search did not close it";
        string others = faults.Count > 1 ? $" (the first of {faults.Count} such steps)" : "";
        return new($"{faults[0].Place} does not follow{others}: {faults[0].Cause}. The proof cannot be mended: {verdict}");
    }
}
