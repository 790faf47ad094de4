using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Vipr;

/// <summary>Writes proofs as complete, trimmed VIPR 1.0 certificates. Nothing here is trusted: the text is checked afterwards.</summary>
internal static class ViprExport
{
    /// <summary>Writes a tree that is certified at every leaf, and leaves it as it is.</summary>
    public static void Write(ProofTree tree, Stream target, Workload workload) => Write(tree.Flatten(workload), target, workload);

    /// <summary>Writes a valid certified proof.</summary>
    public static void Write(BranchingProof proof, Stream target, Workload workload)
    {
        Problem problem = proof.Problem;
        if (problem.Ellipsoid is not null)
        {
            throw new BadInputException("VIPR has no ellipsoids, so this proof can be written only as JSON");
        }

        var cutoff = Cutoff.For(problem);
        ViprStatement statement = StatementOf(problem);
        var planner = new StepPlanner(problem, StrictRows.Restrict(proof, cutoff, workload).Nodes, cutoff, statement.Direction, workload);
        int last = planner.PlanProof(workload.Cancellation);
        string[] names = RowNames(problem);
        target.Write(Header(problem, statement, names, proof.Comment).Bytes);
        new StepWriter(problem.Constraints, names, planner.Steps, last, statement.Direction).WriteTo(target, workload);
    }

    /// <summary>Writes a range with no dual side, which its solution proves without a step.</summary>
    public static void WriteStatement(Problem problem, Stream target) =>
        target.Write(Header(problem, StatementOf(problem), RowNames(problem), null).Word("DER 0"u8).EndLine().Bytes);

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
