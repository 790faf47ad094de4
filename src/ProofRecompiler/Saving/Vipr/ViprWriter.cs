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

    public void Write(Proof proof, Stream target, Remarks remarks, Workers workers)
    {
        Problem problem = proof.Problem;
        ViprText header = Header(problem, proof.Comment, out string[] names);
        target.Write((problem.Claim.NeedsProof ? header : header.Word("DER 0"u8).EndLine()).Bytes);
        if (problem.Claim.NeedsProof)
        {
            (var steps, var objective, Row? cutoff) = (new StepList(problem, isWeak), new ObjectiveName(LayoutOf(problem).Objective.Direction), Cutoff.For(problem));
            new StepPlanner(steps, cutoff, objective, workers).Plan(StrictRows.Restrict(ProofTree.From(proof.AsTree(), workers), cutoff, workers));
            new SharedSums(steps, cutoff is not null).Insert(workers);
            new StepWriter(steps, objective).WriteTo(target, names, workers);
        }
    }

    /// <summary>The sections before DER.</summary>
    public ViprText Header(Problem problem, string? comment, out string[] rowNames)
    {
        rowNames = ViprNames.Of(problem.Constraints.Select((row, i) => row.Name ?? FormattableString.Invariant($"r{i}")));
        ViprLayout layout = LayoutOf(problem);
        (bool maximize, SparseVector direction) = layout.Objective;
        var text = new ViprText();
        foreach (string line in comment?.ReplaceLineEndings("\n").Split('\n') ?? [])
        {
            text.Word("%"u8).Word(string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))).EndLine();
        }

        text.Word(isWeak && problem.Claim.NeedsProof ? "VER 1.1"u8 : "VER 1.0"u8).EndLine().Word("VAR"u8).Number(problem.Dimension).EndLine();
        Array.ForEach(ViprNames.Of(problem.Variables), name => text.Word(name));
        int[] integers = [.. Enumerable.Range(0, problem.Dimension).Where(j => problem.IsInteger[j])];
        text.EndLine().Word("INT"u8).Number(integers.Length).EndLine();
        Array.ForEach(integers, j => text.Number(j));
        text.EndLine().Word(maximize ? "OBJ max"u8 : "OBJ min"u8).EndLine().Vector(direction).EndLine();
        text.Word("CON"u8).Number(rowNames.Length).Number(layout.BoundCount).EndLine();
        foreach ((int i, Constraint row) in problem.Constraints.Index())
        {
            int side = row.Sense == Sense.AtLeast ? -1 : 1;
            text.Word(rowNames[i]).Constraint(row.Row, row.Sense == Sense.Equal ? 0 : side).EndLine();
        }

        var range = problem.Claim as Claim.Range;
        (Fraction? lower, Fraction? upper) = maximize ? (range?.Primal, range?.Dual) : (range?.Dual, range?.Primal);
        text.Word(range is null ? "RTP infeas" : $"RTP range {lower?.ToString() ?? "-inf"} {upper?.ToString() ?? "inf"}")
            .EndLine();
        return (
            problem.Solution is { } best ? text.Word("SOL 1"u8).EndLine().Word("best"u8).Vector(best) : text.Word("SOL 0"u8)
        ).EndLine();
    }

    private static ViprLayout LayoutOf(Problem problem) =>
        new(
            (problem.Claim as Claim.Range)?.Objective ?? problem.Layout?.Objective ?? new(false, SparseVector.Zero),
            problem.Layout?.BoundCount ?? problem.Constraints.TakeWhile(row => row.Row.Count == 1).Count()
        );
}
