using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>
/// Writes proofs as complete, trimmed VIPR 1.0 certificates. Nothing here is trusted: the text is checked afterwards.
/// </summary>
internal static class ViprExport
{
    /// <summary>The steps for a valid certified proof over a polyhedron.</summary>
    public static IStepList Plan(BranchingProof proof, Workload workload)
    {
        var cutoff = Cutoff.For(proof.Problem);
        Node[] nodes = StrictRows.Restrict(proof, cutoff, workload).Nodes;
        return new StepPlanner(proof.Problem, nodes, cutoff, StatementOf(proof.Problem).Direction, workload).PlanProof(
            workload.Cancellation
        );
    }

    /// <summary>Writes a certificate, and returns its number of steps. A range with no dual side needs none.</summary>
    public static int Write(Problem problem, IStepList? steps, string? comment, Stream target, Workload workload)
    {
        ViprStatement statement = StatementOf(problem);
        string[] names = RowNames(problem);
        ViprText header = Header(problem, statement, names, comment);
        target.Write((steps is null ? header.Word("DER 0"u8).EndLine() : header).Bytes);
        return steps is null ? 0 : new StepWriter(names, steps, ViprVector.Of(statement.Direction)).WriteTo(target, workload);
    }

    private static string[] RowNames(Problem problem) =>
        ViprText.SafeNames(problem.Constraints.Select((row, i) => row.Name ?? FormattableString.Invariant($"r{i}")));

    /// <summary>A JSON proof's solution becomes the other side of the range.</summary>
    private static ViprStatement StatementOf(Problem problem)
    {
        SparseVector direction = problem.Objective?.Direction ?? SparseVector.Zero;
        return problem.Vipr
            ?? new(
                problem.Objective?.Maximize == true,
                direction,
                Cutoff.ValueOfSolution(problem, direction),
                problem.Constraints.TakeWhile(row => row.Row.Count == 1).Count()
            );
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
            ViprRow stated = ViprText.Stated(row.Row, row.Sense == Sense.AtLeast ? -1 : 1);
            text.Word(rowNames[i])
                .Constraint(row.Sense == Sense.Equal ? stated with { Sense = 0 } : stated, objective: null)
                .EndLine();
        }

        Fraction? dual = problem.Objective?.Bound;
        (Fraction? lower, Fraction? upper) = statement.Maximize ? (statement.PrimalBound, dual) : (dual, statement.PrimalBound);
        text.Word(
                dual is null && !statement.IsPrimalOnly
                    ? "RTP infeas"
                    : $"RTP range {lower?.ToString() ?? "-inf"} {upper?.ToString() ?? "inf"}"
            )
            .EndLine();
        return (
            problem.Solution is { } best ? text.Word("SOL 1"u8).EndLine().Word("best"u8).Vector(best) : text.Word("SOL 0"u8)
        ).EndLine();
    }
}
