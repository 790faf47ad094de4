using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>Writes proofs as complete, trimmed VIPR 1.0 certificates. Nothing here is trusted: the text is checked afterwards.</summary>
internal static class ViprExport
{
    /// <summary>Writes a valid certified proof over a polyhedron, and returns the number of steps.</summary>
    public static int Write(BranchingProof proof, Stream target, Workload workload)
    {
        Problem problem = proof.Problem;
        ViprStatement statement = StatementOf(problem);
        string[] names = RowNames(problem);
        ViprText header = Header(problem, statement, names, proof.Comment);
        if (statement.IsPrimalOnly)
        {
            target.Write(header.Word("DER 0"u8).EndLine().Bytes);
            return 0;
        }

        var cutoff = Cutoff.For(problem);
        var planner = new StepPlanner(problem, StrictRows.Restrict(proof, cutoff, workload).Nodes, cutoff, statement.Direction, workload);
        int last = planner.PlanProof(workload.Cancellation);
        target.Write(header.Bytes);
        return new StepWriter(problem.Constraints, names, planner.Steps, last, statement.Direction).WriteTo(target, workload);
    }

    private static string[] RowNames(Problem problem) =>
        ViprText.SafeNames(problem.Constraints.Select((row, i) => row.Name ?? FormattableString.Invariant($"r{i}")));

    /// <summary>A JSON proof's solution becomes the other side of the range.</summary>
    private static ViprStatement StatementOf(Problem problem)
    {
        SparseVector direction = problem.Objective?.Direction ?? SparseVector.Zero;
        return problem.Vipr ?? new(
            problem.Objective?.Maximize == true,
            direction,
            Cutoff.ValueOfSolution(problem, direction),
            problem.Constraints.TakeWhile(row => row.Row.Count == 1).Count());
    }

    private static ViprText Header(Problem problem, ViprStatement statement, string[] rowNames, string? comment)
    {
        var text = new ViprText();
        foreach (string line in comment?.ReplaceLineEndings("\n").Split('\n') ?? [])
        {
            text.Word("%"u8).Word(string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))).EndLine();
        }

        text.Word("VER 1.0"u8).EndLine().Word("VAR"u8).Number(problem.Dimension).EndLine();
        Array.ForEach(ViprText.SafeNames(problem.Variables), name => text.Word(name));
        int[] integers = [.. Enumerable.Range(0, problem.Dimension).Where(j => problem.IsInteger[j])];
        text.EndLine().Word("INT"u8).Number(integers.Length).EndLine();
        Array.ForEach(integers, j => text.Number(j));
        text.EndLine().Word(statement.Maximize ? "OBJ max"u8 : "OBJ min"u8).EndLine().Vector(statement.Direction).EndLine();
        text.Word("CON"u8).Number(rowNames.Length).Number(statement.BoundCount).EndLine();
        foreach ((int i, Constraint row) in problem.Constraints.Index())
        {
            text.Word(rowNames[i]).Constraint(row.Row, row.Sense == Sense.AtLeast ? -1 : 1, row.Sense == Sense.Equal, null).EndLine();
        }

        Fraction? dual = problem.Objective?.Bound;
        (Fraction? lower, Fraction? upper) = statement.Maximize ? (statement.PrimalBound, dual) : (dual, statement.PrimalBound);
        text.Word(dual is null && !statement.IsPrimalOnly ? "RTP infeas" : $"RTP range {lower?.ToString() ?? "-inf"} {upper?.ToString() ?? "inf"}").EndLine();
        return (problem.Solution is { } best ? text.Word("SOL 1"u8).EndLine().Word("best"u8).Vector(best) : text.Word("SOL 0"u8)).EndLine();
    }
}
