using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.LinearProgramming;

/// <summary>
/// Turns floating-point weights on general rows into an exact, short certificate. Integer multipliers for those rows come
/// from rounding the weights as coarsely as the node's slack allows, or from solving for them exactly. Variable bounds
/// then cancel what is left, each as weak, and so as near the root, as the slack allows.
/// </summary>
internal sealed class CertificateBuilder(NodeRows node, LeafCost cost)
{
    private static readonly double[] Scales =
    [
        1,
        2,
        3,
        4,
        6,
        8,
        12,
        .. Enumerable.Range(2, 22).Select(i => Math.ScaleB(1.25, 2 * i)),
    ];

    private readonly Integer[] exactRest = new Integer[node.Dimension];
    private readonly double[] floatRest = new double[node.Dimension];
    private readonly int[] positions = new int[node.Dimension];
    private readonly Refinement refinement = new();
    private readonly List<int> touched = [];
    private readonly List<(FloatRow Row, double Weight)> support = [];
    private readonly List<(double Cost, int Position)> weakenable = [];

    /// <summary>
    /// A certificate near these weights, whose rows should cancel on the given variables. Null decides nothing.
    /// </summary>
    public Refutation? Build(List<(FloatRow Row, double Weight)> ray, List<int> cancelled, double budget)
    {
        if (ray.Count == 0)
        {
            return CrossedBounds();
        }

        Select(ray, threshold: 1e-11);
        Refutation? rounded = Rounded(out double scale);
        bool isAcceptable = rounded is not null && (cost.IsVipr || cost.IsFree || rounded.Terms.Length <= node.Dimension + 1);
        if (isAcceptable && (cost.IsFree || scale <= 4 || Math.Log2(scale) < EstimatedBasicBits() / 3))
        {
            return rounded;
        }

        Refutation? basic = Basic(cancelled, budget);
        if (basic is null && rounded is null && support.Count < ray.Count)
        {
            Select(ray, threshold: -1);
            basic = Basic(cancelled, budget);
        }

        return basic is null || (isAcceptable && cost.Of(rounded!) < cost.Of(basic)) ? rounded : basic;
    }

    /// <summary>A certificate from two bounds of one variable that exclude each other, if there are any.</summary>
    public Refutation? CrossedBounds()
    {
        for (int j = 0; j < node.Dimension; j++)
        {
            if (
                node.Low[j] >= node.High[j]
                && node.Upper[j] is { } upper
                && node.Lower[j] is { } lower
                && (upper.Limit + lower.Limit).Sign < 0
            )
            {
                return new Refutation([Cancel(upper, -1), Cancel(lower, 1)]).Coprime();
            }
        }

        return null;
    }

    /// <summary>The multiple of a bound's row that cancels this much of its variable.</summary>
    private static Multiple Cancel(VariableBound bound, Integer rest) =>
        new(bound.Source, Fraction.Of(-rest * bound.Source.Row.Denominator, bound.Source.Row.Values[0]));

    private void Select(List<(FloatRow Row, double Weight)> ray, double threshold)
    {
        int heaviest = 0;
        for (int i = 1; i < ray.Count; i++)
        {
            heaviest = Math.Abs(ray[i].Weight) > Math.Abs(ray[heaviest].Weight) ? i : heaviest;
        }

        support.Clear();
        support.Add(ray[heaviest]);
        for (int i = 0; i < ray.Count; i++)
        {
            if (i != heaviest && Math.Abs(ray[i].Weight) > threshold * Math.Abs(ray[heaviest].Weight))
            {
                support.Add(ray[i]);
            }
        }

        touched.Clear();
        foreach ((FloatRow row, _) in support)
        {
            foreach (int column in row.Columns)
            {
                if (positions[column] == 0)
                {
                    positions[column] = 1;
                    touched.Add(column);
                }
            }
        }

        foreach (int column in touched)
        {
            positions[column] = 0;
        }
    }

    /// <summary>The bits of a basic certificate's multipliers if nothing cancels.</summary>
    private double EstimatedBasicBits()
    {
        double bits = 0;
        foreach ((FloatRow row, _) in support)
        {
            bits += row.Bits - 1;
        }

        return bits;
    }

    private Refutation? Rounded(out double scale)
    {
        Span<double> multipliers = support.Count <= 512 ? stackalloc double[support.Count] : new double[support.Count];
        for (int i = 0; i < Scales.Length; i++)
        {
            scale = Scales[i];
            if (!LooksValid(scale, multipliers))
            {
                // Past the scales that hit small fractions, rounding can only work where it does with nearly no error.
                if (scale == 12 && !LooksValid(Scales[^1], multipliers))
                {
                    break;
                }

                continue;
            }

            if (scale > 12 && !LooksValid(scale / 2, multipliers))
            {
                LooksValid(scale, multipliers);
            }

            var exact = new Integer[support.Count];
            for (int k = 0; k < exact.Length; k++)
            {
                exact[k] = Integer.Round(multipliers[k]);
            }

            if (Complete(exact) is { } refutation)
            {
                return refutation;
            }
        }

        scale = 0;
        return null;
    }

    /// <summary>
    /// Rounds the multipliers, with the heaviest row's at the scale, and guesses whether bounds can complete them.
    /// </summary>
    private bool LooksValid(double scale, Span<double> multipliers)
    {
        scale *= support[0].Row.Length / Math.Abs(support[0].Weight);
        double total = 0,
            mass = 0,
            size = 0;
        bool isStrict = false;
        for (int i = 0; i < support.Count; i++)
        {
            (FloatRow row, double weight) = support[i];
            double multiplier = Math.Round(scale * weight / row.Length);
            multipliers[i] = multiplier = row.IsEquality ? multiplier : Math.Max(0, multiplier);
            if (multiplier != 0)
            {
                double factor = multiplier * row.Length;
                row.AddTo(floatRest, factor);
                total += factor * row.Rhs;
                mass += Math.Abs(factor * row.Rhs);
                size += Math.Abs(factor);
                isStrict |= row.IsStrict;
            }
        }

        if (!double.IsFinite(size))
        {
            Array.Clear(floatRest);
            return false;
        }

        double noise = 1e-15 * size;
        foreach (int j in touched)
        {
            double left = floatRest[j];
            floatRest[j] = 0;
            total -=
                left > noise ? left * node.Low[j]
                : left < -noise ? left * node.High[j]
                : 0;
        }

        return total < (isStrict ? 1e-14 : -1e-14) * (mass + size);
    }

    private Refutation? Basic(List<int> cancelled, double budget)
    {
        // The heaviest row's multiplier is fixed, and its column is the right-hand side.
        int size = 0;
        foreach (int j in touched)
        {
            positions[j] = -1;
        }

        cancelled.ForEach(j => positions[j] = positions[j] < 0 ? ++size : 0);
        int sign = support[0].Weight < 0 ? -1 : 1;
        (var columns, var target) = (new IntegerColumn[support.Count - 1], new Integer[size]);
        for (int i = 0; i < support.Count; i++)
        {
            (Row row, IntegerColumn? column) = (support[i].Row.Source.Row, i == 0 ? null : columns[i - 1] = []);
            for (int k = 0; k < row.Count; k++)
            {
                if (positions[row.Columns[k]] - 1 is >= 0 and var e)
                {
                    column?.Add((e, row.Values[k]));
                    target[e] = i == 0 ? -sign * row.Values[k] : target[e];
                }
            }
        }

        touched.ForEach(j => positions[j] = 0);
        double words = (EstimatedBasicBits() + support.Count) / 64;
        Integer denominator = 1;
        Integer[]? solution = support.Count > 6 ? refinement.Solve(columns, target, Math.Sqrt(budget), out denominator) : null;
        if (solution is null && Math.Pow(support.Count, 3) * (1 + (words * words / 4)) <= Math.Min(budget, 1e8))
        {
            solution = LinearSystem.Solve(columns, target, out denominator);
        }

        if (solution is null)
        {
            return null;
        }

        Integer[] multipliers = [sign * denominator, .. solution];
        Integer common = 0;
        foreach (Integer multiplier in multipliers)
        {
            common = common.IsOne ? common : Integer.Gcd(common, multiplier);
        }

        return Complete(common.IsOne ? multipliers : Array.ConvertAll(multipliers, multiplier => multiplier / common));
    }

    /// <summary>The exact test: adds up the support's integer forms, and cancels the rest with bounds.</summary>
    private Refutation? Complete(Integer[] multipliers)
    {
        var terms = new List<Multiple>(support.Count + touched.Count);
        Fraction total = 0;
        bool isStrict = false,
            isValid = true;
        for (int i = 0; i < multipliers.Length; i++)
        {
            (Inequality source, Integer multiplier) = (support[i].Row.Source, multipliers[i]);
            if (!multiplier.IsZero)
            {
                Row row = source.Row;
                isValid &= multiplier.Sign > 0 || source.IsEquality;
                isStrict |= row.IsStrict;
                total += multiplier * row.Bound;
                terms.Add(new(source, multiplier * row.Denominator));
                for (int k = 0; k < row.Count; k++)
                {
                    exactRest[row.Columns[k]] = Integer.MultiplyAdd(multiplier, row.Values[k], exactRest[row.Columns[k]]);
                }
            }
        }

        weakenable.Clear();
        foreach (int j in touched)
        {
            Integer left = exactRest[j];
            if (!left.IsZero && node.BoundOf(j, -left.Sign) is { } bound)
            {
                total += bound.Limit * Integer.Abs(left);
                if (bound.Root != bound)
                {
                    weakenable.Add((Math.Abs(left.ToDouble()) * (bound.Root.Approximate - bound.Approximate), terms.Count));
                }

                terms.Add(Cancel(bound, left));
            }
            else
            {
                isValid &= left.IsZero;
            }
        }

        isValid = isValid && total.Sign < (isStrict ? 1 : 0);
        if (isValid)
        {
            Weaken(terms, total, isStrict);
        }

        foreach (int j in touched)
        {
            exactRest[j] = default;
        }

        return isValid ? new Refutation([.. terms]).Coprime() : null;
    }

    /// <summary>Spends the slack on bounds nearer the root, the cheapest first, so that fewer edges are cited.</summary>
    private void Weaken(List<Multiple> terms, Fraction total, bool isStrict)
    {
        weakenable.Sort();
        foreach ((_, int position) in weakenable)
        {
            int column = terms[position].Of.Row.Columns[0];
            Integer left = exactRest[column];
            VariableBound bound = node.BoundOf(column, -left.Sign)!;
            foreach (VariableBound weaker in (ReadOnlySpan<VariableBound>)[bound.Root, bound.Weaker!])
            {
                Fraction relaxed = total + ((weaker.Limit - bound.Limit) * Integer.Abs(left));
                if (relaxed.Sign < (isStrict ? 1 : 0))
                {
                    (total, terms[position]) = (relaxed, Cancel(weaker, left));
                    break;
                }
            }
        }
    }
}
