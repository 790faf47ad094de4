using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Substitution;

/// <summary>An equality that two edges state between them: a·x ≤ b and −a·x ≤ −b.</summary>
internal sealed record Equality(Inequality AtMost, Inequality AtLeast)
{
    /// <summary>The edge and non-negative factor that stand for this multiple of a·x = b.</summary>
    public Multiple Times(Fraction factor) => factor.Sign >= 0 ? new(AtMost, factor) : new(AtLeast, -factor);
}
