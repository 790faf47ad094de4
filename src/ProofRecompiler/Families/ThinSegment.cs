using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// M·x₁ + x₂ = 1/2 with 0 ≤ x₂ ≤ 2. A proof of one branch needs a coefficient of M/2 or more, so a small proof needs repair cuts.
/// </summary>
internal static class ThinSegment
{
    public static BranchingProof Prove(Integer m) =>
        Slab.Between(Row.Dense([m, 1], 0), 2, Constraint.Bounds(1, 0, 2)) with
        {
            Comment = "thin segment",
        };
}
