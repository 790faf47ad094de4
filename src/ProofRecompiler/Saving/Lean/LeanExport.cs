using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>Writes a proof as one Lean 4 file: the statement, the checker with its soundness proof, the data, and `Proof.claim`.</summary>
internal sealed class LeanExport
{
    private const int NodesInTheorem = 2000;

    /// <summary>A sum cannot be spread over commands, so past this length the file lifts Lean's limit on the work of one.</summary>
    private const int LongSum = 12_000;

    private static readonly string[] CheckerParts = ["Tables", "Packing", "Trees", "Claims", "Data"];

    private readonly BranchingProof proof;
    private readonly bool isNative;
    private readonly TextWriter text;
    private readonly Columns columns;
    private readonly Statement statement;
    private readonly CheckCost cost;

    private LeanExport(BranchingProof proof, bool isNative, TextWriter text)
    {
        (this.proof, this.isNative, this.text) = (proof, isNative, text);
        columns = new(proof.Problem);
        statement = new(proof.Problem, columns);
        cost = new(proof.Problem, isNative);
    }

    /// <summary>What precedes a definition: the kernel needs no compiled code, and compiling data is slow.</summary>
    private string Mode => isNative ? "" : "noncomputable ";

    private string Decide => isNative ? "(by native_decide)" : "(by decide +kernel)";

    /// <summary>Returns the notes for the summary: which check the file asks for, what that trusts, and what it will cost.</summary>
    /// <param name="proof">Valid, certified and polyhedral; where the claim has no dual side, the tree is not looked at.</param>
    /// <param name="isNative">Whether compiled code does the check, and not the kernel.</param>
    /// <param name="target">Left open.</param>
    /// <param name="workers">How the work runs.</param>
    public static string[] Write(BranchingProof proof, bool isNative, Stream target, Workers workers)
    {
        using var text = new StreamWriter(target, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        return new LeanExport(proof, isNative, text).Write(workers);
    }

    /// <summary>A module of the checker, less the lines that tie it to the others.</summary>
    private static string Source(string module)
    {
        using var reader = new StreamReader(
            typeof(LeanExport).Assembly.GetManifestResourceStream($"ProofRecompiler.Saving.Lean.Checker.{module}.lean")!
        );
        string source = reader.ReadToEnd().ReplaceLineEndings("\n");
        return source[source.IndexOf("/-!", StringComparison.Ordinal)..source.LastIndexOf("end Proof", StringComparison.Ordinal)];
    }

    private string[] Write(Workers workers)
    {
        var byHand = HandStatement.Of(proof.Problem, columns, statement);
        string claim = ClaimText.Of(proof.Problem.Claim, proof.Problem) + ClaimText.BoxOf(proof.Problem);
        text.WriteLine($"-- Claim: {LeanText.Quoted(claim)}");
        text.Write(proof.Comment is null ? "" : $"-- Comment: {LeanText.Quoted(proof.Comment)}\n");
        text.WriteLine("-- Check this file with Lean 4: `lean FILE`. Only the part before \"The checker\" needs to be read.");

        // One theorem at a time takes less CPU time, and the memory does not grow with the number of cores.
        text.WriteLine("import Lean.Elab.Command\n\nset_option linter.unusedVariables false\nset_option Elab.async false");
        text.Write(statement.LongestSum > LongSum ? "set_option maxHeartbeats 0\n" : "");
        text.WriteLine("\nnamespace Proof\n");
        byHand?.Write(text);
        text.Write(Source("Statement"));

        // The compiler goes one call deeper for each subterm of a definition, however flat that is.
        text.Write(isNative ? "set_option compiler.extract_closed false\nset_option maxRecDepth 1000000\n\n" : "");
        statement.Write(text, Mode);
        Array.ForEach(CheckerParts, module => text.Write(Source(module)));
        text.WriteLine("/-! ## The proof's data -/\n");
        string? reached = statement.Reached is var (relation, value) ? WriteSolution(relation, value) : null;
        string? bound = proof.Problem.Claim.NeedsProof ? WriteRefutation(workers) : null;
        text.WriteLine("/-! ## The theorem -/\n");
        text.WriteLine(
            $"theorem claim : Claim :=\n  {(reached is null || bound is null ? reached ?? bound ?? "trivial" : $"⟨{reached},\n    {bound}⟩")}\n"
        );
        byHand?.WriteProof(text);
        text.WriteLine("end Proof\n\n#print axioms Proof.claim");
        return cost.Notes();
    }

    /// <summary>Returns the proof that a feasible point reaches the value.</summary>
    private string WriteSolution(string relation, Fraction value)
    {
        Fraction[] point = proof.Problem.Solution!.ToDense(columns.Count);
        Integer common = point.Aggregate(Integer.One, (lcm, entry) => Integer.Lcm(lcm, entry.Denominator));
        string[] values = Array.ConvertAll(columns.Order, j =>
            LeanText.Argument(proof.Problem.IsInteger[j] ? point[j] : point[j] * common)
        );
        new Tables(text, Mode).Define("values", "Int", values);
        text.WriteLine($"{Mode}def point : Point := ⟨{columns.Integers}, {common - 1}, values⟩\n");
        string[] blocks = [.. statement.BlockStarts.Select((_, k) => $"feasible{k}")];
        foreach ((int k, string block) in blocks.Index())
        {
            text.WriteLine($"theorem {block} : model.rows{k}.All (Row.Holds point.value) := point.satisfies {Decide}\n");
        }

        string rows = blocks.Length == 0 ? "trivial" : LeanText.Joined(blocks, (left, right) => $"⟨{left}, {right}⟩");
        string sense = relation switch
        {
            "≤" => ".le",
            "≥" => ".ge",
            _ => ".eq",
        };
        cost.AddSolution();
        return $"point.reaches model {sense} {LeanText.Argument(value)} {rows} {Decide}";
    }

    /// <summary>Returns the proof that no feasible point exists, or that none beats the bound.</summary>
    private string WriteRefutation(Workers workers)
    {
        var tree = new NumberedTree(proof.Nodes);
        EncodedLeaf[] leaves = new LeafEncoder(proof, tree, columns).Encode(workers);
        bool isUpper = statement.Objective?.Maximize == true;
        string goal = statement.Bound is var (_, bound)
            ? $"model.beats {(isUpper ? "true" : "false")} {LeanText.Argument(bound)}"
            : ".trivial";
        tree.Write(text, Mode, columns);
        text.WriteLine($"{Mode}def refutation : Refutation := ⟨model, {goal}, tree⟩\n");
        string nodesSoFar = "Below.zero";
        for (int stop = 0; stop < leaves.Length; nodesSoFar = $"nodes_below_{stop}")
        {
            stop = Math.Min(leaves.Length, stop + (isNative ? leaves.Length : NodesInTheorem));
            text.WriteLine(
                $"theorem nodes_below_{stop} : Below {stop} refutation.IsSplit := refutation.nodes {nodesSoFar} {Decide}\n"
            );
        }

        string leavesSoFar = "Below.zero";
        List<LeafRun> runs = LeafRun.Divide(leaves, isNative);
        foreach (LeafRun run in runs)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            string table = $"leaves{run.Start}";
            new Tables(text, Mode).Define(
                table,
                "Weights",
                Array.ConvertAll(leaves[run.Start..run.Stop], leaf => leaf.Text),
                run.Start
            );
            string arguments = $"{leavesSoFar} {run.DigitBits} {run.HeaderBits} {table}";
            string check = isNative
                ? $"leavesCompiled {arguments} {2 * (leaves.Length + proof.Problem.Constraints.Length)}"
                : $"leaves {arguments}";
            leavesSoFar = $"leaves_below_{run.Stop}";
            text.WriteLine($"theorem {leavesSoFar} : Below {run.Stop} refutation.IsEmpty :=\n  refutation.{check} {Decide}\n");
        }

        cost.AddTree(leaves, runs);
        string refuted = $"refutation.sound {nodesSoFar} {leavesSoFar} (by decide +kernel) feasible";
        return statement.Bound is null
            ? $"fun ⟨_, feasible⟩ => {refuted} Inequality.trivial_holds"
            : $"fun _ feasible => Model.{(isUpper ? "upper" : "lower")}Bound ({refuted})";
    }
}
