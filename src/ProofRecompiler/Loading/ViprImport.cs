using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>Turns VIPR certificates into trees.</summary>
internal static class ViprImport
{
    /// <summary>Checks every step, and builds the tree of those that the claim needs. The tree needs the log's archive open.</summary>
    public static LoadedProof Read(InputFile input, StepLog log, FaultPolicy policy, Remarks remarks, Workers workers)
    {
        (SolverSteps? steps, Problem problem, Reliance reliance) = Check(input, log, policy, workers);
        if (steps is null)
        {
            return new(new ProofTree(new(problem), TreeNode.Leaf())) { Log = log, Reliance = reliance };
        }

        workers.Stage?.Invoke("building the tree");
        var builder = new TreeBuilder(steps, input.Limits, workers.Cancellation);
        ProofTree tree = builder.Build();
        List<ViprFault> faults =
        [
            .. log.Faults,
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
        return new(tree)
        {
            Log = log,
            Reliance = reliance,
            Faults = faults.FindAll(fault => steps.IsUsed(fault.Index)),
            Doubtful = builder.Doubtful,
        };
    }

    /// <summary>A method of its own, so that the steps that the claim does not need are let go when it returns.</summary>
    private static (SolverSteps? Steps, Problem Problem, Reliance Reliance) Check(
        InputFile input,
        StepLog log,
        FaultPolicy policy,
        Workers workers
    )
    {
        var reader = new ViprReader(input, log);
        (bool isProved, string refusal, ViprLedger ledger) = (reader.ReadSteps(workers), log.Conclude(reader), reader.Ledger);
        bool goesOn = policy switch
        {
            FaultPolicy.Refuse => isProved,
            FaultPolicy.LeaveBare => ledger.Claim.Fault is null
                && (ledger.IsProved || Math.Max(ledger.Proving, ledger.Conditional) >= 0),
            FaultPolicy.Mend => ledger.Claim.Fault is null,
            _ => true,
        };
        return goesOn
            ? (ledger.Claim.Goal is null ? null : new(ledger, log.Archive!), ledger.Claim.Problem, ledger.Reliance)
            : throw new InvalidProofException(refusal);
    }
}
