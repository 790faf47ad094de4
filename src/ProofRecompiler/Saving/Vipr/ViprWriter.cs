using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>Writes proofs as trimmed VIPR certificates.</summary>
/// <param name="isWeak">Whether steps leave out their multipliers on the variables' bounds.</param>
internal sealed class ViprWriter(bool isWeak) : IProofWriter
{
    public string? Refusal(Problem problem) =>
        problem.Ellipsoid is null ? null : "VIPR has no ellipsoids, so this proof can be written only as JSON";

    public void Write(Proof proof, Stream target, Remarks remarks, Workers workers) =>
        Write(proof.Problem, proof.Problem.Claim.NeedsProof ? Plan(proof.AsTree(), workers, isWeak) : null, proof.Comment, target, workers);

    /// <summary>The steps for a valid certified proof over a polyhedron.</summary>
    public static IStepList Plan(BranchingProof proof, Workers workers, bool weak = false)
    {
        Problem problem = proof.Problem;
        Row? cutoff = Cutoff.For(problem);
        Node[] nodes = StrictRows.Restrict(proof, cutoff, workers).Nodes;
        var planner = new StepPlanner(problem, nodes, cutoff, LayoutOf(problem).Objective.Direction, weak, workers);
        IStepList steps = planner.PlanProof(workers.Cancellation);
        return new ScaledRows(new(problem, weak ? steps : new SharedSums(new(problem, steps), workers)), workers);
    }

    /// <summary>Writes a certificate, and returns its number of steps. A range with no dual side needs none.</summary>
    public static int Write(Problem problem, IStepList? steps, string? comment, Stream target, Workers workers)
    {
        ViprLayout layout = LayoutOf(problem);
        string[] names = RowNames(problem);
        ViprText header = Header(problem, layout, names, comment, steps?.IsWeak == true);
        target.Write((steps is null ? header.Word("DER 0"u8).EndLine() : header).Bytes);
        return steps is null
            ? 0
            : new StepWriter(names, new(problem, steps), ViprVector.Of(layout.Objective.Direction)).WriteTo(target, workers);
    }

    private static string[] RowNames(Problem problem) =>
        ViprNames.Of(problem.Constraints.Select((row, i) => row.Name ?? FormattableString.Invariant($"r{i}")));

    private static ViprLayout LayoutOf(Problem problem) =>
        new(
            (problem.Claim as Claim.Range)?.Objective ?? problem.Layout?.Objective ?? new(false, SparseVector.Zero),
            problem.Layout?.BoundCount ?? problem.Constraints.TakeWhile(row => row.Row.Count == 1).Count()
        );

    private static ViprText Header(Problem problem, ViprLayout layout, string[] rowNames, string? comment, bool isWeak)
    {
        (bool maximize, SparseVector direction) = layout.Objective;
        var text = new ViprText();
        foreach (string line in comment?.ReplaceLineEndings("\n").Split('\n') ?? [])
        {
            text.Word("%"u8).Word(string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))).EndLine();
        }

        text.Word(isWeak ? "VER 1.1"u8 : "VER 1.0"u8).EndLine().Word("VAR"u8).Number(problem.Dimension).EndLine();
        Array.ForEach(ViprNames.Of(problem.Variables), name => text.Word(name));
        int[] integers = [.. Enumerable.Range(0, problem.Dimension).Where(j => problem.IsInteger[j])];
        text.EndLine().Word("INT"u8).Number(integers.Length).EndLine();
        Array.ForEach(integers, j => text.Number(j));
        text.EndLine().Word(maximize ? "OBJ max"u8 : "OBJ min"u8).EndLine().Vector(direction).EndLine();
        text.Word("CON"u8).Number(rowNames.Length).Number(layout.BoundCount).EndLine();
        foreach ((int i, Constraint row) in problem.Constraints.Index())
        {
            text.Word(rowNames[i]).Constraint(ViprText.Stated(row), objective: null).EndLine();
        }

        var range = problem.Claim as Claim.Range;
        (Fraction? lower, Fraction? upper) = maximize ? (range?.Primal, range?.Dual) : (range?.Dual, range?.Primal);
        text.Word(range is null ? "RTP infeas" : $"RTP range {lower?.ToString() ?? "-inf"} {upper?.ToString() ?? "inf"}")
            .EndLine();
        return (
            problem.Solution is { } best ? text.Word("SOL 1"u8).EndLine().Word("best"u8).Vector(best) : text.Word("SOL 0"u8)
        ).EndLine();
    }
}
