using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Verifying;

/// <summary>What a proof must show, beyond being valid.</summary>
/// <param name="Typed">As the user spelt it.</param>
/// <param name="IsInfeasible">Whether that is infeasibility, and not an optimum.</param>
/// <param name="Optimum">The optimum's value; null for any.</param>
internal readonly record struct Expectation(string Typed, bool IsInfeasible, Fraction? Optimum)
{
    public const string Spellings = "infeasible, optimal or a number";

    public static Expectation? Parse(string text) =>
        text.ToUpperInvariant() is "INFEASIBLE" or "OPTIMAL" ? new(text, text[0] is 'i' or 'I', null)
        : NumberParser.TryParse(Encoding.UTF8.GetBytes(text), new(), out Fraction value) is null ? new(text, false, value)
        : null;

    public bool IsMetBy(Claim claim) =>
        IsInfeasible ? claim.Implies(new Claim.Infeasible()) : claim.Optimum is { } value && value == (Optimum ?? value);

    public override string ToString() =>
        IsInfeasible ? "infeasibility"
        : Optimum is null ? "an optimum"
        : $"the optimum {Typed}";
}
