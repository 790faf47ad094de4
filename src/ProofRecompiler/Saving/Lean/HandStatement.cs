using System.Text.RegularExpressions;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>The claim of a small problem in plain Lean, with a hypothesis for each row, and its proof from `Proof.claim`.</summary>
internal sealed partial class HandStatement
{
    /// <summary>Takes both the model's rows and the written ones to one form: sums of products over Rat, nested to the right.</summary>
    private const string Normalization =
        "Model.objective, Table.All, Row.Holds, Sense.Holds, Linear.value, List.map, List.cons_append, List.nil_append, "
        + "List.getD_cons_zero, List.getD_cons_succ, and_imp, true_implies, ge_iff_le, ← Rat.intCast_le_intCast, ← Rat.intCast_inj, "
        + "Rat.intCast_add, Rat.intCast_sub, Rat.intCast_mul, Rat.intCast_neg, Rat.intCast_ofNat, neg_eq, Rat.sub_eq_add_neg, "
        + "Rat.neg_mul, Rat.one_mul, Rat.add_zero, Rat.zero_add, Rat.add_assoc";

    private readonly Problem problem;
    private readonly Columns columns;
    private readonly Statement statement;
    private readonly HashSet<string> taken = ["Int", "Rat", "True", "False"];
    private readonly string[] names;

    private HandStatement(Problem problem, Columns columns, Statement statement)
    {
        (this.problem, this.columns, this.statement) = (problem, columns, statement);
        names = Array.ConvertAll(columns.Order, j => Identifier(problem.Variables[j], $"x{j + 1}"));
    }

    /// <summary>Null unless the problem fits a screen or two.</summary>
    public static HandStatement? Of(Problem problem, Columns columns, Statement statement) =>
        problem is { Dimension: > 0 and <= 32, Constraints.Length: <= 64 }
        && problem.Constraints.Sum(constraint => constraint.Row.Count) <= 256
            ? new(problem, columns, statement)
            : null;

    public void Write(TextWriter text)
    {
        string[] binders = [.. Binder(names[..columns.Integers], "Int"), .. Binder(names[columns.Integers..], "Rat")];
        string[] rows =
        [
            .. problem.Constraints.Select(row =>
                Comparison(row.Stated.Direction(), 0, Statement.Relation(row.Sense), row.Stated.Rhs)
            ),
        ];
        string all =
            LeanText.Wrapped(2, ["∀", .. binders]).TrimStart()
            + string.Concat(rows.Select((row, i) => $"\n    ({Identifier(problem.Constraints[i].Name ?? "", $"h{i}")} : {row})"));
        string some =
            LeanText.Wrapped(2, ["∃", .. binders]).TrimStart()
            + (rows.Length == 0 ? "," : $",\n{LeanText.Wrapped(4, rows.Select(row => $"{row} ∧"))}");
        string claim = statement.Objective is null
            ? $"{all},\n    False"
            : Statement.Both(Side(some, statement.Reached), Side($"{all},", statement.Bound));
        text.WriteLine("/-! ## The claim as one would write it by hand -/\n");
        text.WriteLine("/-- What `Proof.byHand`, at the end of this file, proves. It uses no definition of this file. -/");
        text.WriteLine($"def ByHand : Prop :=\n  {claim}\n");

        static string[] Binder(string[] names, string type) =>
            names.Length == 0 ? [] : $"({string.Join(' ', names)} : {type})".Split(' ');

        string? Side(string points, (string, Fraction)? side) =>
            side is var (relation, value)
                ? $"{points}\n    {Comparison(statement.Objective!.Direction, statement.Objective.Constant, relation, value)}"
                : null;
    }

    public void WriteProof(TextWriter text)
    {
        List<string> sides = [];
        if (statement.Reached is not null)
        {
            Fraction[] point = problem.Solution!.ToDense(problem.Dimension);
            string values = string.Join(", ", columns.Order.Select(j => LeanText.Number(point[j])));
            sides.Add($"exact ⟨{values}, by and_intros <;> decide +kernel⟩");
        }

        if (problem.Claim.NeedsProof)
        {
            string[] x = [.. Enumerable.Range(0, columns.Count).Select(j => $"x{j}")];
            string whole =
                $"whole_first [{string.Join(", ", x[..columns.Integers])}] [{string.Join(", ", x[columns.Integers..])}]";
            string use =
                statement.Objective is null ? $"claim ⟨_, {whole}, rows⟩"
                : statement.Reached is null ? $"claim _ ⟨{whole}, rows⟩"
                : $"claim.2 _ ⟨{whole}, rows⟩";
            IEnumerable<string> blocks = statement.BlockStarts.Select((_, k) => $"model.rows{k},");
            sides.Add(
                $"intro {string.Join(' ', x)}\n    have general := fun rows => {use}\n"
                    + LeanText.Wrapped(4, ["simpa only [model,", .. blocks, .. $"{Normalization}] using general".Split(' ')])
            );
        }

        text.WriteLine("set_option linter.unusedSimpArgs false in\ntheorem byHand : ByHand := by");
        text.WriteLine(
            sides.Count switch
            {
                0 => "  trivial",
                1 => "  unfold ByHand",
                _ => "  constructor",
            }
        );
        sides.ForEach(side => text.WriteLine($"  · {side}"));
        text.WriteLine();
    }

    /// <summary>No keyword of Lean has this form.</summary>
    [GeneratedRegex(@"\A[A-Za-z](_[A-Za-z]|[A-Za-z0-9_]*[0-9])?\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_.,()\[\]#]{0,40}\z")]
    private static partial Regex Quotable();

    /// <summary>The name as a bound variable where its few kinds of characters make that harmless, and else the stand-in.</summary>
    private string Identifier(string name, string standIn)
    {
        if (Quotable().IsMatch(name) && taken.Add(name))
        {
            return Plain().IsMatch(name) ? name : $"«{name}»";
        }

        while (!taken.Add(standIn))
        {
            standIn += "'";
        }

        return standIn;
    }

    /// <summary>Over Int where all is integral, and else over Rat.</summary>
    private string Comparison(SparseVector direction, Fraction constant, string relation, Fraction rhs)
    {
        string sum = string.Join(
            ' ',
            LeanText.Summands(columns.Terms(direction).Select(term => (names[term.Number], term.Value)), " * ")
        );
        sum =
            direction.Count == 0 ? LeanText.Number(constant)
            : constant.IsZero ? sum
            : $"{sum} {(constant.Sign < 0 ? '-' : '+')} {LeanText.Number(Fraction.Abs(constant))}";
        bool isTyped =
            direction.Columns.Any(j => !problem.IsInteger[j])
            || (direction.Count > 0 && constant.IsInteger && problem.IsIntegral(Row.Of(direction, rhs)));
        return $"{(isTyped ? sum : $"({sum} : Rat)")} {relation} {LeanText.Number(rhs)}";
    }
}
