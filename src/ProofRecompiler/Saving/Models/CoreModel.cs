using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Models;

/// <summary>
/// The used parts of a problem, arranged for a model file. Such a file has decimals and no fractions, so a row with a third in it
/// is scaled to integers, and such a bound becomes a row. Every variable stays, since the proof and its solution name them all.
/// </summary>
internal sealed class CoreModel
{
    public CoreModel(UsedParts parts, Func<IEnumerable<string>, string[]> spell)
    {
        Problem problem = parts.Problem;
        (Original, Variables, IsInteger) = (problem.Variables, spell(problem.Variables), parts.IsInteger);
        (Lower, Upper) = (new Fraction?[problem.Dimension], new Fraction?[problem.Dimension]);
        Objective = (problem.Claim as Claim.Range)?.Objective ?? new(false, SparseVector.Zero);
        ILookup<bool, int> isPlain = parts.Bounds.ToLookup(i => Places(problem.Constraints[i].Row.Denominator) is not null);
        foreach (Constraint bound in isPlain[true].Select(i => problem.Constraints[i]))
        {
            (int j, Fraction value) = (bound.Row.Columns[0], bound.Stated.Rhs);
            Lower[j] = bound.Sense == Sense.AtMost || Lower[j] > value ? Lower[j] : value;
            Upper[j] = bound.Sense == Sense.AtLeast || Upper[j] < value ? Upper[j] : value;
        }

        int[] rows = [.. parts.Rows.Concat(isPlain[false]).Order()];
        string[] names = spell([.. rows.Select(parts.NameOf), "obj"]);
        Rows = [.. rows.Select((i, k) => Scaled(problem.Constraints[i]) with { Name = names[k] })];
        ObjectiveName = names[^1];
    }

    public string[] Variables { get; }

    public bool[] IsInteger { get; }

    public Fraction?[] Lower { get; }

    public Fraction?[] Upper { get; }

    public Constraint[] Rows { get; }

    public Objective Objective { get; }

    public string ObjectiveName { get; }

    /// <summary>The variables whose names had to change.</summary>
    public IEnumerable<(string Original, string Written)> Renamed =>
        Original.Zip(Variables).Where(pair => pair.First != pair.Second);

    /// <summary>Scaling the objective would change the optimum, so it may have to hold a fraction.</summary>
    public bool HasFraction => Objective.Direction.Values.Any(cost => Places(cost.Denominator) is null);

    /// <summary>The lines for the file's head.</summary>
    public IEnumerable<string> Comments =>
        Renamed
            .Select(pair => $"{pair.Written} stands for {string.Concat(pair.Original.Select(Showable))}")
            .Prepend("The rows, bounds and integralities that a proof uses.");

    private string[] Original { get; }

    /// <summary>The number as a decimal, or as p/q where it has none.</summary>
    public static string Text(Fraction value)
    {
        if (value.IsInteger || Places(value.Denominator) is not { } places)
        {
            return value.ToString();
        }

        string digits = (Fraction.Abs(value) * Integer.Pow(10, places)).ToString().PadLeft(places + 1, '0');
        return $"{(value.Sign < 0 ? "-" : "")}{digits[..^places]}.{digits[^places..]}".TrimEnd('0');
    }

    /// <summary>Enough decimal places for a number with this denominator; null if none are.</summary>
    private static int? Places(Integer denominator) =>
        denominator.IsOne || (Integer.Pow(10, denominator.BitLength) % denominator).IsZero ? denominator.BitLength : null;

    private static Constraint Scaled(Constraint constraint) =>
        constraint.Row is var row && Places(row.Denominator) is null
            ? constraint with
            {
                Row = new(row.Columns, row.Values, row.Bound, 1),
            }
            : constraint;

    private static char Showable(char letter) => char.IsControl(letter) || letter == '\\' ? '?' : letter;
}
