using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>The commands that prove a statement, in three stages. They use only the words that the statement's reader allows.</summary>
internal sealed class LeanProof
{
    private readonly Problem problem;
    private readonly Statement statement;
    private readonly bool isNative;

    public LeanProof(BranchingProof proof, Statement statement, bool isNative, Workers workers)
    {
        (problem, this.statement, this.isNative) = (proof.Problem, statement, isNative);
        string? reached = statement.Reached is { } side ? AddSolution(side) : null;
        string? bound = problem.Claim.NeedsProof ? AddRefutation(new(proof, isNative, workers)) : null;
        string both = reached is null || bound is null ? reached ?? bound ?? "trivial" : $"⟨{reached},\n    {bound}⟩";
        Theorems.Add($"theorem claim : Claim :=\n  {both}");
        if (bound is not null)
        {
            AddLemmas();
        }
    }

    /// <summary>What several checks need.</summary>
    public List<string> Data { get; } = [];

    /// <summary>The kernel's work, in parts that need only the data.</summary>
    public List<(string Text, Effort Effort)> Checks { get; } = [];

    /// <summary>From the checks to the claim, and on to its other forms.</summary>
    public List<string> Theorems { get; } = [];

    private string Decide => isNative ? "(by native_decide)" : "(by decide +kernel)";

    /// <summary>What precedes a definition: the kernel needs no compiled code, and compiling a model is slow.</summary>
    public static string Mode(bool isNative) => isNative ? "" : "noncomputable ";

    private static string Arguments((Sense Sense, Fraction Value) side) =>
        $"{side.Sense switch { Sense.AtMost => ".le", Sense.AtLeast => ".ge", _ => ".eq" }} {LeanText.Argument(side.Value)}";

    private string Define(string name, string kind, string lines) =>
        $"{(isNative ? $"def {name} := Data.read" : $"define_data {name} :=")} Data.{kind} \"\n{lines}\"";

    private string DefineIntegers(string name, Integer[] values) =>
        Define(name, "integers", $"{values.Length}\n{LeanText.Wrapped(0, values.Select(value => $"{LeanText.Coded(value)}"))}\n");

    /// <summary>Returns the proof that a feasible point reaches the value.</summary>
    private string AddSolution((Sense, Fraction) reached)
    {
        Fraction[] point = problem.Solution!.ToDense(problem.Dimension);
        Integer common = point.Aggregate(Integer.One, (lcm, entry) => Integer.Lcm(lcm, entry.Denominator));
        Data.Add(DefineIntegers("values", [.. point.Select((value, j) => (problem.IsInteger[j] ? value : value * common).Numerator)]));
        Data.Add($"{Mode(isNative)}def point : Point := ⟨model.integers, {common - 1}, values⟩");
        string values = problem.IsInteger.Contains(false) ? "Rat := point.value j" : "Int := point.numerator j";
        Theorems.Add($"{Mode(isNative)}def solution (j : Fin {problem.Dimension}) : {values}");
        List<int> starts = [.. statement.BlockStarts, problem.Constraints.Length];
        string[] blocks = [.. statement.BlockStarts.Select((_, k) => $"feasible{k}")];
        foreach ((int k, string block) in blocks.Index())
        {
            long steps = problem.Constraints[starts[k]..starts[k + 1]].Sum(row => 12L + (2 * row.Row.Count));
            Checks.Add(($"theorem {block} : model.rows{k}.All (Row.Holds point.value) := point.satisfies {Decide}", new(steps)));
        }

        string rows = blocks.Length == 0 ? "trivial" : LeanText.Joined(blocks, (left, right) => $"⟨{left}, {right}⟩");
        return $"point.reaches model {Arguments(reached)} {rows} {Decide}";
    }

    /// <summary>Returns the proof that no feasible point exists, or that none beats the bound.</summary>
    private string AddRefutation(PiecedTree tree)
    {
        bool isUpper = statement.Objective?.Maximize == true;
        string goal = statement.Bound is var (_, bound)
            ? $"model.beats {(isUpper ? "true" : "false")} {LeanText.Argument(bound)}"
            : ".trivial";
        Data.Add(Define("splits", "splits", $"{tree.Splits.Count}\n{string.Concat(tree.Splits.Select(split => $"{split}\n"))}"));
        Data.Add(DefineIntegers("paths", [.. tree.Pieces.Select(piece => (Integer)piece.Path)]));
        Data.Add($"{Mode(isNative)}def refutation : Refutation := ⟨model, {goal}, splits, paths⟩");
        string next = isNative ? $"nextCompiled {2 * Math.Max(tree.Splits.Count, problem.Constraints.Length + 1)}" : "next";
        string solved = "refutation.solved_zero";
        foreach ((int k, (string text, _, Effort effort)) in tree.Pieces.Index())
        {
            string check =
                $"theorem piece{k} : refutation.Solved {k} → refutation.Solved {k + 1} :=\n"
                + $"  refutation.{next} {effort.DigitBits} {effort.DigitBits + effort.WeightBits} tree{k} {Decide}";
            Checks.Add(($"{Define($"tree{k}", "tree", text)}\n\n{check}", effort));
            Theorems.Add($"theorem solved{k + 1} : refutation.Solved {k + 1} := piece{k} {solved}");
            solved = $"solved{k + 1}";
        }

        string refuted = $"refutation.sound {solved} {Decide} feasible";
        return statement.Bound is null
            ? $"fun ⟨_, feasible⟩ => {refuted} Inequality.trivial_holds"
            : $"fun _ feasible => Model.{(isUpper ? "upper" : "lower")}Bound ({refuted})";
    }

    /// <summary>What the claim says of every feasible point, for a user's function into Rat, Int or Bool.</summary>
    private void AddLemmas()
    {
        const string Feasible = "rows.feasible whole";
        const string Bits = "fun j => (x j).toInt";
        string domain = $"Fin {problem.Dimension}";
        (string ofRat, string ofInt) = ($"claim ⟨_, {Feasible}⟩", "of_rat _ (fun _ _ => ⟨_, rfl⟩) rows.cast");
        if (statement.Bound is not null)
        {
            ofRat = $"Model.objectiveRow_holds _ (claim{(statement.Reached is null ? "" : ".2")} _ ({Feasible}))";
            ofInt = $"(WholeRow.cast_iff _).mp ({ofInt})";
        }

        string whole = $"(whole : ∀ j : {domain}, model.isInteger j → ∃ k : Int, x j = k)";
        Theorems.Add($"theorem of_rat (x : {domain} → Rat) {whole}\n    {Implication("x")} :=\n  {ofRat}");
        Theorems.Add($"theorem of_int (x : {domain} → Int) {Implication("x")} :=\n  {ofInt}");
        Theorems.Add($"theorem of_bool (x : {domain} → Bool)\n    {Implication(Bits)} :=\n  of_int _ rows");

        string Implication(string x) =>
            $"(rows : model.Satisfies {x}) : {(statement.Bound is { } side ? $"(model.objectiveRow {Arguments(side)}).Holds {x}" : "False")}";
    }
}
