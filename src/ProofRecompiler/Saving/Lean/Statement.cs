using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Lean;

/// <summary>The part of a Lean file that is to be read and trusted: the model, with names as strings, and the claim.</summary>
internal sealed class Statement
{
    /// <summary>Rows and terms in one definition, which one theorem checks the solution against.</summary>
    private const int BlockSize = 3000;

    private readonly Problem problem;
    private readonly Columns columns;
    private readonly string[] names;

    public Statement(Problem problem, Columns columns)
    {
        (this.problem, this.columns) = (problem, columns);
        HashSet<string> taken = [];
        names = Array.ConvertAll(columns.Order, j =>
        {
            string name = problem.Variables[j];
            while (!taken.Add(LeanText.Quoted(name)))
            {
                name += "'";
            }

            return LeanText.Quoted(name);
        });
        int size = BlockSize;
        foreach ((int i, Constraint constraint) in problem.Constraints.Index())
        {
            if ((size += 2 + constraint.Row.Count) > BlockSize)
            {
                BlockStarts.Add(i);
                size = 2 + constraint.Row.Count;
            }
        }

        if (problem.Claim is Claim.Range(var objective, var dual, var primal))
        {
            Objective = objective;
            (string noBetter, string noWorse) = objective.Maximize ? ("≤", "≥") : ("≥", "≤");
            Bound = dual is { } bound ? (noBetter, bound + objective.Constant) : null;
            Reached = primal is { } value ? (dual == primal ? "=" : noWorse, value + objective.Constant) : null;
        }
    }

    /// <summary>The first row of each of the definitions `model.rows0`, `model.rows1`, ….</summary>
    public List<int> BlockStarts { get; } = [];

    /// <summary>Null for a claim of infeasibility.</summary>
    public Objective? Objective { get; }

    /// <summary>How the objective, with its constant, compares with a number at every feasible point.</summary>
    public (string Relation, Fraction Value)? Bound { get; }

    /// <summary>How it compares with a number at some feasible point.</summary>
    public (string Relation, Fraction Value)? Reached { get; }

    /// <summary>The terms of the longest sum, which no block can divide.</summary>
    public int LongestSum => problem.Constraints.Select(row => row.Row.Count).Append(Objective?.Direction.Count ?? 0).Max();

    public static string Relation(Sense sense) =>
        sense switch
        {
            Sense.AtMost => "≤",
            Sense.AtLeast => "≥",
            _ => "=",
        };

    /// <summary>The conjunction of the sides that the claim has.</summary>
    public static string Both(string? reached, string? bound) =>
        reached is null || bound is null ? reached ?? bound ?? "True" : $"({reached})\n  ∧ {bound}";

    /// <param name="text">Where it goes.</param>
    /// <param name="mode">What precedes a definition.</param>
    public void Write(TextWriter text, string mode)
    {
        // The model is one command of any length, and compiling a large one passes Lean's limit on the work of a command.
        text.WriteLine($"/-! ## The model and the claim -/\n\nset_option maxHeartbeats 0 in\n{mode}define_model model");
        text.WriteLine(LeanText.Wrapped(2, ["integer", .. names[..columns.Integers]]));
        text.WriteLine(LeanText.Wrapped(2, ["continuous", .. names[columns.Integers..]]));
        text.WriteLine(LeanText.Wrapped(2, ["objective", .. Sum(Objective?.Direction ?? SparseVector.Zero)]));
        text.WriteLine($"  offset {LeanText.Number(Objective?.Constant ?? 0)};");
        foreach ((int i, Constraint constraint) in problem.Constraints.Index())
        {
            Row row = constraint.Stated;
            string name = LeanText.Quoted(constraint.Name ?? $"row {i}");
            string side = $"{Relation(constraint.Sense)} {LeanText.Number(row.Rhs)};";
            text.Write(BlockStarts.BinarySearch(i) >= 0 ? "  subject to\n" : "");
            text.WriteLine(LeanText.Wrapped(4, [$"{name}:", .. Sum(row.Direction()), side]));
        }

        string claim = Objective is null
            ? "¬∃ x, model.Feasible x"
            : Both(Side("∃ x, model.Feasible x ∧", Reached), Side("∀ x, model.Feasible x →", Bound));
        text.WriteLine($"\n/-- What `Proof.claim`, at the end of this file, proves. -/\ndef Claim : Prop :=\n  {claim}\n");

        static string? Side(string points, (string, Fraction)? side) =>
            side is var (relation, value) ? $"{points} model.objective x {relation} {LeanText.Number(value)}" : null;
    }

    private IEnumerable<string> Sum(SparseVector vector) =>
        LeanText.Summands(columns.Terms(vector).Select(term => (names[term.Number], term.Value)), " ");
}
