using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>Claims for people to read.</summary>
internal static class ClaimText
{
    public const string InsideBox = ", inside the box that --box added";

    /// <summary>A fraction such as 100/3 is read at a glance.</summary>
    private const int LongestPlainFraction = 5;

    /// <summary>The least number of ten digits, which is how many a decimal gets.</summary>
    private const int LeastDigits = 1_000_000_000;

    /// <summary>A decimal of more digits is no easier to read than its fraction.</summary>
    private const int MostPlaces = 40;

    /// <summary>The whole claim as a clause, such as "the minimum of x is between 2 and 3".</summary>
    public static string Of(Claim claim, Problem problem, string? objectiveName = null)
    {
        string solution = problem.IsInteger.Contains(false) ? "mixed-integer solution" : "integer solution";
        if (claim is not Claim.Range(var objective, var dual, var primal))
        {
            return $"the problem has no {solution}";
        }

        Fraction constant = objective.Constant;
        string function =
            objectiveName
            ?? RowText.Of(objective.Direction, problem.Variables, maxTerms: 3)
                + (constant.IsZero ? "" : $" {(constant.Sign < 0 ? '-' : '+')} {RowText.Number(Fraction.Abs(constant))}");
        (Fraction? lower, Fraction? upper) = objective.Maximize ? (primal, dual) : (dual, primal);
        string value =
            lower == upper && lower is not null ? Side(lower)
            : lower is null ? $"at most {Side(upper)}"
            : upper is null ? $"at least {Side(lower)}"
            : $"between {Side(lower)} and {Side(upper)}";
        return claim.IsEmpty
            ? "nothing is proved"
            : $"the {(objective.Maximize ? "maximum" : "minimum")} of {function} is {value}"
                + (dual is null ? ", which a solution reaches" : "");

        string Side(Fraction? side) => Value(side.GetValueOrDefault() + constant);
    }

    /// <summary>The exact number, and after a long fraction a decimal, such as "10777/300 (35.92333333, rounded)".</summary>
    public static string Value(Fraction value)
    {
        string exact = RowText.Number(value);
        if (value.IsInteger || exact.TrimStart('-').Length <= LongestPlainFraction)
        {
            return exact;
        }

        (Fraction scaled, int places) = (Fraction.Abs(value), 0);
        for (; !scaled.IsInteger && (scaled < LeastDigits || places == 0) && places < MostPlaces; places++)
        {
            scaled *= 10;
        }

        string digits = (scaled + Fraction.Of(1, 2)).Floor().ToString().PadLeft(places + 1, '0');
        return digits.Length > MostPlaces + 1
            ? exact
            : $"{exact} ({(value.Sign < 0 ? "-" : "")}{digits.Insert(digits.Length - places, ".")}{(scaled.IsInteger ? "" : ", rounded")})";
    }

    /// <summary>What a verdict adds where the problem ends in the rows that --box appends.</summary>
    public static string BoxOf(Problem problem) => AddedBox.Ends(problem) ? InsideBox : "";
}
