using ProofRecompiler.Numbers;

namespace ProofRecompiler.Conversions;

/// <summary>
/// The span of independent rational vectors, kept in echelon form, which tells how another vector is made of them.
/// </summary>
internal sealed class LinearSpan
{
    // Each reduced vector, the column of its leading 1, and how it is made of the vectors added.
    private readonly List<(Fraction[] Vector, int Pivot, Fraction[] Recipe)> echelon = [];

    /// <summary>Adds the vector if it is independent of those added so far.</summary>
    public bool TryAdd(Fraction[] vector)
    {
        (Fraction[] rest, Fraction[] weights) = Reduce(vector);
        int pivot = Array.FindIndex(rest, value => !value.IsZero);
        if (pivot >= 0)
        {
            Fraction lead = rest[pivot];
            echelon.Add(
                (Array.ConvertAll(rest, value => value / lead), pivot, [.. weights.Select(weight => -weight / lead), 1 / lead])
            );
        }

        return pivot >= 0;
    }

    /// <summary>The weights, in the order added, that sum to the vector; or null if it is outside the span.</summary>
    public Fraction[]? Express(Fraction[] vector) =>
        Reduce(vector) is var (rest, weights) && Array.TrueForAll(rest, value => value.IsZero) ? weights : null;

    private static void AddMultiple(Fraction[] target, Fraction factor, Fraction[] source)
    {
        for (int j = 0; j < source.Length && !factor.IsZero; j++)
        {
            target[j] += factor * source[j];
        }
    }

    private (Fraction[] Remainder, Fraction[] Weights) Reduce(Fraction[] vector)
    {
        (Fraction[] rest, Fraction[] weights) = ([.. vector], new Fraction[echelon.Count]);
        foreach ((Fraction[] reduced, int pivot, Fraction[] recipe) in echelon)
        {
            Fraction factor = rest[pivot];
            AddMultiple(rest, -factor, reduced);
            AddMultiple(weights, factor, recipe);
        }

        return (rest, weights);
    }
}
