using ProofRecompiler.Numbers;

namespace ProofRecompiler.Solving.LinearProgramming;

/// <summary>
/// The span of independent rational vectors, kept in fraction-free (Bareiss) echelon form, which tells how another vector is
/// made of them.
/// </summary>
internal sealed class LinearSpan
{
    // Each reduced vector, the column that it clears, and how it is made of the vectors added up to its own.
    private readonly List<(Integer[] Vector, int Pivot, Integer[] Recipe)> echelon = [];

    /// <summary>Adds the vector if it is independent of those added so far.</summary>
    public bool TryAdd(Fraction[] vector)
    {
        (Integer[] rest, Integer[] recipe) = Reduce(vector);
        int pivot = Array.FindIndex(rest, value => !value.IsZero);
        if (pivot >= 0)
        {
            echelon.Add((rest, pivot, recipe));
        }

        return pivot >= 0;
    }

    /// <summary>The weights, in the order added, that sum to the vector; or null if it is outside the span.</summary>
    public Fraction[]? Express(Fraction[] vector) =>
        Reduce(vector) is var (rest, recipe) && Array.TrueForAll(rest, value => value.IsZero)
            ? Array.ConvertAll(recipe[..^1], weight => Fraction.Of(-weight, recipe[^1]))
            : null;

    private static void Eliminate(Integer[] target, Integer pivot, Integer factor, Integer[] source, Integer lastPivot)
    {
        for (int j = 0; j < target.Length; j++)
        {
            target[j] = Integer.MultiplyAdd(pivot, target[j], j < source.Length ? -factor * source[j] : 0) / lastPivot;
        }
    }

    /// <summary>What is left of the vector, and how that is made of those added and, last, of the vector itself.</summary>
    private (Integer[] Remainder, Integer[] Recipe) Reduce(Fraction[] vector)
    {
        var recipe = new Integer[echelon.Count + 1];
        Integer scale = recipe[^1] = vector.Aggregate(Integer.One, (common, value) => Integer.Lcm(common, value.Denominator));
        Integer[] rest = Array.ConvertAll(vector, value => value.Numerator * (scale / value.Denominator));
        Integer lastPivot = 1;
        foreach ((Integer[] reduced, int column, Integer[] parts) in echelon)
        {
            Integer factor = rest[column];
            Eliminate(rest, reduced[column], factor, reduced, lastPivot);
            Eliminate(recipe, reduced[column], factor, parts, lastPivot);
            lastPivot = reduced[column];
        }

        return (rest, recipe);
    }
}
