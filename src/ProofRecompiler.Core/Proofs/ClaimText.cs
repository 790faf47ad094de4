using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>Claims for people to read.</summary>
internal static class ClaimText
{
    public const string InsideBox = ", inside the box that --box added";

    /// <summary>The whole claim as a clause, such as "the minimum of x is between 2 and 3".</summary>
    public static string Of(Claim claim, Problem problem)
    {
        string solution = problem.IsInteger.Contains(false) ? "mixed-integer solution" : "integer solution";
        if (claim is not Claim.Range(var objective, var dual, var primal))
        {
            return $"the problem has no {solution}";
        }

        Fraction constant = objective.Constant;
        string function =
            RowText.Of(objective.Direction, problem.Variables, maxTerms: 3)
            + (constant.IsZero ? "" : $" {(constant.Sign < 0 ? '-' : '+')} {RowText.Number(Fraction.Abs(constant))}");
        (Fraction? lower, Fraction? upper) = objective.Maximize ? (primal, dual) : (dual, primal);
        string value =
            lower == upper && lower is not null ? Value(lower)
            : lower is null ? $"at most {Value(upper)}"
            : upper is null ? $"at least {Value(lower)}"
            : $"between {Value(lower)} and {Value(upper)}";
        return claim.IsEmpty
            ? "nothing is proved"
            : $"the {(objective.Maximize ? "maximum" : "minimum")} of {function} is {value}"
                + (dual is null ? ", which a solution reaches" : "");

        string Value(Fraction? side) => RowText.Number(side.GetValueOrDefault() + constant);
    }

    /// <summary>What a verdict adds where the problem ends in the rows that --box appends.</summary>
    public static string BoxOf(Problem problem) => AddedBox.Ends(problem) ? InsideBox : "";
}
