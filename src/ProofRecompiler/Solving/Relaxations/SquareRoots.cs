using ProofRecompiler.Numbers;

namespace ProofRecompiler.Solving.Relaxations;

/// <summary>Rational bounds on the irrational extremes of an ellipsoid.</summary>
internal static class SquareRoots
{
    /// <summary>A multiple of 2^−fractionBits that lies above middle + √square, by at most two such steps.</summary>
    public static Fraction Above(Fraction middle, Fraction square, int fractionBits)
    {
        Integer steps = Integer.One << fractionBits;
        return Fraction.Of((middle * steps).Ceiling() + Floor((square * (steps * steps)).Floor()) + 1, steps);
    }

    /// <summary>⌊√value⌋, by Newton's iteration from above.</summary>
    private static Integer Floor(Integer value)
    {
        Integer root = Integer.One << ((value.BitLength + 1) / 2);
        while (root.Sign > 0 && root * root > value)
        {
            root = (root + (value / root)) >> 1;
        }

        return root;
    }
}
