using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>A certificate as a tree.</summary>
/// <param name="Tree">With deferred certificates. A claim that needs no proof has one bare leaf.</param>
/// <param name="Reliance">What the certificate's steps rely on.</param>
internal sealed record ViprTree(ProofTree Tree, Reliance Reliance)
{
    /// <summary>The certificate's own steps, unless they have faults or no portable form.</summary>
    public TrimmedSteps? Own { get; init; }

    /// <summary>The left edges of the cuts and lemmas that rest on a fault and are not mended.</summary>
    public HashSet<Inequality> Doubtful { get; init; } = [];
}

/// <summary>Turns VIPR certificates into trees.</summary>
internal static class ViprImport
{
    /// <summary>Checks every step, and builds the tree of those that the claim needs. The tree needs the witness's archive open.</summary>
    public static ViprTree Read(InputFile input, ViprWitness witness, FaultPolicy policy, Remarks remarks, Workers workers)
    {
        (SolverSteps? steps, Problem problem, Reliance reliance) = Check(input, witness, policy, workers);
        if (steps is null)
        {
            return new(new(new(problem), TreeNode.Leaf()), reliance);
        }

        workers.Stage?.Invoke("building the tree");
        var builder = new TreeBuilder(steps, input.Limits, workers.Cancellation);
        ProofTree tree = builder.Build();
        List<ViprFault> faults =
        [
            .. witness.Faults,
            .. steps.OpenAssumptions.Select(index => new ViprFault(
                index,
                $"the assumption of line {steps[index].Line}",
                $"no uns step discharges {steps[index].Row.ToText(problem.Variables)}"
            )),
            .. steps[steps.Proving] is { Line: 0, Rule: ViprRule.Linear }
                ? [new(steps.Proving, "the last step", "it is missing")]
                : (ViprFault[])[],
        ];
        remarks.Mended.AddRange(
            faults.Select(fault =>
                $"{fault.Place}: {(steps.IsUsed(fault.Index) ? "what rests on it was derived afresh" : "dropped, as the claim does not need it")}"
            )
        );
        if (!steps[steps.Proving].Is(ViprFindings.Tainted) || policy != FaultPolicy.Mend)
        {
            return new(tree, reliance) { Own = TrimmedSteps.Of(steps), Doubtful = builder.Doubtful };
        }

        workers.Stage?.Invoke("mending");
        if (
            builder.Doubtful.Any(cut => !RowRounding.IsShort(cut.Row))
            && new TreeBuilder(steps, input.Limits, workers.Cancellation).Build() is var rounded
            && Mender.TryMendRounded(rounded, workers)
        )
        {
            tree = rounded;
        }
        else if (Mender.Mend(tree, builder.Doubtful, workers) is { } point)
        {
            faults.RemoveAll(fault => !steps.IsUsed(fault.Index));
            string others = faults.Count > 1 ? $" (the first of {faults.Count} such steps)" : "";
            throw new InvalidProofException(
                $"{faults[0].Place} does not follow{others}{(faults[0].Cause is { } cause ? $": {cause}" : "")}. The proof cannot be mended: {Mender.Obstacle(problem, point)}"
            );
        }

        return new(tree, ProofChecker.RelianceOf(tree.Flatten(workers)));
    }

    /// <summary>A method of its own, so that the steps that the claim does not need are let go when it returns.</summary>
    private static (SolverSteps? Steps, Problem Problem, Reliance Reliance) Check(
        InputFile input,
        ViprWitness witness,
        FaultPolicy policy,
        Workers workers
    )
    {
        var reader = new ViprReader(input, witness);
        (bool isProved, string refusal, ViprLedger ledger) = (reader.ReadSteps(workers), witness.Conclude(reader), reader.Ledger);
        bool goesOn = policy switch
        {
            FaultPolicy.Refuse => isProved,
            FaultPolicy.LeaveBare => ledger.Claim.Fault is null
                && (ledger.IsProved || Math.Max(ledger.Proving, ledger.Conditional) >= 0),
            FaultPolicy.Mend => ledger.Claim.Fault is null,
            _ => true,
        };
        return goesOn
            ? (ledger.Claim.Goal is null ? null : new(ledger, witness.Archive!), ledger.Claim.Problem, ledger.Reliance)
            : throw new InvalidProofException(refusal);
    }
}
