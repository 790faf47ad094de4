using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Substitution;

/// <summary>One level aᵢ·x ≤ bᵢ of a substitution sequence.</summary>
/// <param name="Row">aᵢ and bᵢ.</param>
/// <param name="Scale">αᵢ: how many times this level goes into what the levels above leave of the original.</param>
/// <param name="Slack">γᵢ: by how much the original may be violated while only the levels above are known to be tight.</param>
/// <param name="Weight">Its multiple in the replacement.</param>
internal sealed record Level(Row Row, Fraction Scale, Fraction Slack, Integer Weight);

/// <summary>Whether the box alone decides a sequence's last level.</summary>
internal enum Outcome
{
    Open,
    AlwaysHolds,
    NeverHolds,
}

/// <summary>
/// A valid substitution sequence of a branch's edge a·x ≤ b. For each level l, where the levels above it are tight and x is in
/// the box: the replacement gives aₗ·x &lt; bₗ+1 and a·x ≤ b + γₗ; and, above the last level, aₗ·x ≤ bₗ−1 gives a·x ≤ b − n·γₗ.
/// The last γ is 0.
/// </summary>
/// <param name="Original">a·x ≤ b.</param>
/// <param name="Replacement">a′·x ≤ b′, the weighted sum of the levels.</param>
/// <param name="Levels">From the coarsest down.</param>
/// <param name="EndsInRemainder">Whether the last level is a − Σ round(αᵢ)·aᵢ, and not an approximation that dominates.</param>
/// <param name="Last">Whether the last level's b was out of range, and moved to its edge.</param>
internal sealed record SubstitutionSequence(Row Original, Row Replacement, Level[] Levels, bool EndsInRemainder, Outcome Last)
{
    /// <summary>Whether it comes from <see cref="LongToShort"/> itself, and not from <see cref="TightSequence"/>.</summary>
    public bool HasPaperConstants { get; init; }

    /// <summary>The most bits of the replacement and of the levels, which repair cuts may state.</summary>
    public int MaxBits => Math.Max(Replacement.MaxBits, Levels.Max(level => level.Row.MaxBits));

    /// <summary>The sequence of the right edge −a·x ≤ −b−1.</summary>
    public SubstitutionSequence Flip() =>
        new(
            Original.IntegerComplement(),
            Replacement.IntegerComplement(),
            [
                .. Levels.Select(
                    (level, i) =>
                        level with
                        {
                            Row = i == Levels.Length - 1 ? level.Row.IntegerComplement() : level.Row.Reversed(),
                        }
                ),
            ],
            EndsInRemainder,
            Last switch
            {
                Outcome.AlwaysHolds => Outcome.NeverHolds,
                Outcome.NeverHolds => Outcome.AlwaysHolds,
                _ => Outcome.Open,
            }
        );

    /// <summary>
    /// The multiple of level i in the original, as it is put together from the levels down to <paramref name="reached"/>.
    /// </summary>
    public Fraction ScaleOf(int i, int reached)
    {
        bool isLast = reached == Levels.Length - 1;
        return isLast && i == reached && Last == Outcome.AlwaysHolds ? 0
            : isLast && EndsInRemainder ? Integer.RoundDivide(Levels[i].Scale.Numerator, Levels[i].Scale.Denominator)
            : Levels[i].Scale;
    }
}
