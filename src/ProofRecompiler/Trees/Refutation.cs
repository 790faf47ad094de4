using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A non-zero multiple of a row as it is stated, denominator and all.</summary>
internal readonly record struct Multiple(Inequality Of, Fraction Factor);

/// <summary>An immutable Farkas certificate that cites each row at most once.</summary>
internal sealed class Refutation(Multiple[] terms)
{
    public Multiple[] Terms { get; } = terms;

    /// <summary>Σ ⟨·⟩ over the multipliers.</summary>
    public long StoredBits { get; } = BitsOf(terms);

    public CertificateSize Size => new(Terms.Length, StoredBits);

    /// <summary>
    /// Null but on the right of an image (<see cref="TreeNode.IsImage"/>). There the terms are the source edge and the image's
    /// negation, which add up to a contradiction once this symmetry has renamed the first. No file states such a leaf.
    /// </summary>
    public Permutation? Symmetry { get; private init; }

    /// <summary>The leaf on the right of an image.</summary>
    public static Refutation BySymmetry(Inequality source, Permutation symmetry, Inequality negatedImage) =>
        new([new(source, 1), new(negatedImage, 1)]) { Symmetry = symmetry };

    /// <summary>Merges repeated rows and drops those whose multipliers come to zero.</summary>
    public static Refutation Sum(IEnumerable<Multiple> terms)
    {
        var sum = new MultipleSum(terms.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach ((Inequality row, Fraction factor) in terms)
        {
            sum.Add(row, factor);
        }

        return new(sum.Take());
    }

    /// <summary>The fraction by which the multipliers divide into coprime integers.</summary>
    public static (Integer Numerator, Integer Denominator) CommonFactorOf(ReadOnlySpan<Multiple> terms)
    {
        Integer numerator = 0;
        Integer denominator = 1;
        foreach (ref readonly Multiple term in terms)
        {
            numerator = numerator.IsOne ? numerator : Integer.Gcd(numerator, term.Factor.Numerator);
            denominator = term.Factor.IsInteger ? denominator : Integer.Lcm(denominator, term.Factor.Denominator);
        }

        return (numerator, denominator);
    }

    /// <summary>Resolves a file's certificate against the edges, or earlier cuts, above it.</summary>
    public static Refutation Resolve(Term[] terms, Premises premises, List<Inequality> path) =>
        new(Array.ConvertAll(terms, term => new Multiple(
                term.Source switch
                {
                    RowSource.Constraint => premises.Constraints[term.Index],
                    RowSource.Path => path[term.Index],
                    _ => premises.Goal!,
                },
                term.Multiplier
            )));

    /// <summary>The certificate as a file states it, in order.</summary>
    /// <param name="depthOf">Of an edge. Without it, edges are cited by their <see cref="Inequality.Index"/>.</param>
    public Term[] ToTerms(Func<Inequality, int>? depthOf = null)
    {
        var terms = new Term[Terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            (Inequality row, Fraction factor) = Terms[k];
            RowSource source = row.Source;
            terms[k] = new(source, source == RowSource.Path && depthOf is not null ? depthOf(row) : row.Index, factor);
        }

        Span<long> keys = terms.Length <= 1024 ? stackalloc long[terms.Length] : new long[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            keys[k] = ((long)terms[k].Source << 32) + terms[k].Index;
        }

        keys.Sort(terms.AsSpan());
        return terms;
    }

    /// <summary>The row's multiplier, or 0.</summary>
    public Fraction FactorOf(Inequality row)
    {
        foreach (Multiple term in Terms)
        {
            if (term.Of == row)
            {
                return term.Factor;
            }
        }

        return 0;
    }

    /// <summary>The same certificate scaled to coprime integers.</summary>
    public Refutation Coprime()
    {
        (Integer common, Integer denominator) = CommonFactorOf(Terms);
        return denominator.IsOne && common.IsOne
            ? this
            : new(
                Array.ConvertAll(Terms, term =>
                    term with
                    {
                        Factor = term.Factor.Numerator / common * (denominator / term.Factor.Denominator),
                    }
                )
            );
    }

    /// <summary><see cref="Coprime"/>, unless that takes more bits, as it does where the denominators are unrelated.</summary>
    public Refutation CoprimeUnlessLonger() => Coprime() is var coprime && coprime.StoredBits <= StoredBits ? coprime : this;

    /// <summary>Whether the signs are allowed and the sum is a contradiction, or misses the ellipsoid.</summary>
    public bool Holds(Problem problem, RowSum scratch)
    {
        if (Symmetry is not null)
        {
            return Symmetry.ImageOf(Terms[0].Of.Row).Negation().Equals(Terms[1].Of.Row);
        }

        scratch.Clear();
        foreach ((Inequality row, Fraction factor) in Terms)
        {
            if (factor.Sign < 0 && !row.IsEquality)
            {
                return false;
            }

            scratch.Add(row.Row, factor);
        }

        return scratch.IsContradiction || problem.Ellipsoid?.Excludes(scratch.ToRow()) == true;
    }

    private static long BitsOf(Multiple[] terms)
    {
        long bits = 0;
        foreach (Multiple term in terms)
        {
            bits += term.Factor.BitSize;
        }

        return bits;
    }
}
