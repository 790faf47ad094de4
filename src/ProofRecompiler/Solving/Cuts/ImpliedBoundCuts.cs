using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Where setting a binary variable tightens the bound of a wider one, the bound moves with that variable in between.
/// </summary>
internal sealed class ImpliedBoundCuts(Trail trail, Prober prober) : ISeparator
{
    private const int MostProbed = 300;

    /// <summary>Bounds are rounded outwards to this many parts of 1.</summary>
    private const int Parts = 100;

    /// <summary>As a share of the distance between the two bounds.</summary>
    private const double LeastViolation = 0.02;

    public IEnumerable<TreeNode> Cuts(double[] point, int most)
    {
        List<(double Violation, int Literal, int Bound, double Tight, double Loose)> found = [];
        IEnumerable<int> fractional = Enumerable
            .Range(0, 2 * point.Length)
            .Where(literal => Prober.ValueAt(point, literal) is > 0.01 and < 0.99 && prober.IsOpen(literal >> 1));
        foreach (int literal in fractional.OrderBy(literal => Math.Abs(point[literal >> 1] - 0.5)).Take(MostProbed))
        {
            foreach ((int bound, double limit) in prober.Implied(literal) ?? [])
            {
                (double tight, double loose) = (Outwards(limit), Outwards(trail.Domain.Limits[bound]));
                double allowed = loose - ((loose - tight) * Prober.ValueAt(point, literal));
                double violation = ((Parts * Fact.SideOf(bound) * point[bound >> 1]) - allowed) / (loose - tight);
                if (tight < loose && loose - tight < 1e9 && violation > LeastViolation && !prober.IsOpen(bound >> 1))
                {
                    found.Add((violation, literal, bound, tight, loose));
                }
            }
        }

        return found
            .OrderByDescending(cut => cut.Violation)
            .Take(most)
            .Select(cut =>
                prober.Prove(RowOf(cut.Literal, cut.Bound, Integer.Round(cut.Tight), Integer.Round(cut.Loose)), [cut.Literal])
            )
            .OfType<TreeNode>();
    }

    private static double Outwards(double limit) => Math.Ceiling((Parts * limit) - 1e-7);

    private static Row RowOf(int literal, int bound, Integer tight, Integer loose)
    {
        bool isSet = Fact.SideOf(literal) < 0;
        Fraction slope = Fraction.Of(isSet ? loose - tight : tight - loose, Parts);
        Row row = Row.Of(
            SparseVector.Of([(bound >> 1, Fact.SideOf(bound)), (literal >> 1, slope)]),
            Fraction.Of(isSet ? loose : tight, Parts)
        );
        return new(row.Columns, row.Values, row.Bound, 1);
    }
}
