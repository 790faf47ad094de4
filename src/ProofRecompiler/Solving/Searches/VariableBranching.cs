using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Searches;

/// <summary>A branch, with what is known of its sides.</summary>
/// <param name="Split">The left edge.</param>
internal sealed record Branch(Row Split)
{
    /// <summary>The part of the node's work that the right side is guessed to take.</summary>
    public double RightShare { get; init; } = 0.5;

    public bool IsRightFirst { get; init; }

    /// <summary>How far the objective is known to rise on each side.</summary>
    public (double Left, double Right) Rises { get; init; }

    /// <summary>For a branch on one variable: its value at the point.</summary>
    public double? At { get; init; }
}

/// <summary>
/// Reliability branching. It picks the variable whose two sides use up most of the room below the cutoff. Those that promise most
/// by what they gained before are tried on the relaxation (strong branching), until they have been measured often enough to be
/// trusted.
/// </summary>
internal sealed class VariableBranching(Trail trail, Pseudocosts history, SearchStyle style)
{
    private const double Tolerance = 1e-6;

    private readonly double[] point = new double[trail.Premises.Problem.Dimension];
    private readonly List<(double Order, int Column)> candidates = [];
    private double room;
    private bool hasRoom;
    private long tries;
    private long gains;

    /// <summary>What the tries have cost.</summary>
    public long Work { get; private set; }

    /// <summary>The share of the tries that have raised the objective at all. It starts at 1.</summary>
    public double Yield => (double)(gains + Tuning.Branching.AssumedGains) / (tries + Tuning.Branching.AssumedGains);

    /// <summary>Whether a branch on a variable cuts off this value, and tightens its bounds on both sides.</summary>
    public static bool IsFractional(Domain domain, int column, double value) =>
        domain.Rules.IsInteger[column]
        && Math.Abs(value - Math.Round(value)) > Tolerance
        && value > domain.Low(column)
        && value < domain.High(column);

    /// <summary>A thorough search takes no variable untried, and starts with those that it has never tried.</summary>
    private bool IsThorough => style.IsThorough;

    /// <summary>
    /// A branch that cuts off the relaxation's point, or null if the point looks integral. The node must not look empty.
    /// </summary>
    /// <param name="work">Once this is spent, it tries no further variable.</param>
    public Branch? Choose(long work)
    {
        IRelaxation relaxation = trail.Relaxation;
        relaxation.Point.CopyTo(point);
        hasRoom = relaxation.Room < DomainRules.Largest;
        room = Math.Max(1e-12, hasRoom ? relaxation.Room : Tuning.Branching.GuessedRoom * history.MeanGain);
        FindCandidates();
        long start = trail.Work;
        Choice? choice = Compare(start + Math.Min(work, long.MaxValue / 2));
        Work += trail.Work - start;
        if (choice is not var (column, down, up, _, isTried))
        {
            return null;
        }

        double left = Math.Pow(1 - Share(down), 4);
        double right = Math.Pow(1 - Share(up), 4);
        return new(trail.Domain.RowOf(2 * column, Math.Floor(point[column])))
        {
            RightShare = left + right > 0 ? right / (left + right) : 0.5,
            IsRightFirst =
                !IsThorough
                && (double.IsInfinity(up) || (double.IsFinite(down) && Distance(2 * column) > Tuning.Branching.UpFrom)),
            Rises = isTried ? (down, up) : default,
            At = point[column],
        };
    }

    /// <summary>Goes through the candidates until several in a row are no better, or one has an empty side.</summary>
    private Choice? Compare(long end)
    {
        Choice? best = null;
        int idle = 0;
        foreach ((double order, int column) in candidates)
        {
            int samples = history.Samples(column);
            bool isOverBudget = trail.Work >= end;
            if (IsThorough && isOverBudget && best is { Score: var toBeat } && (samples == 0 || -order <= toBeat))
            {
                continue;
            }

            bool isTried = IsThorough || (samples < style.Reliability && !isOverBudget);
            (double down, double up) = isTried
                ? (Try(2 * column), Try((2 * column) + 1))
                : (Expected(2 * column), Expected((2 * column) + 1));
            var choice = new Choice(column, down, up, isTried ? Score(column, down, up) : -order, isTried);
            if (double.IsInfinity(IsThorough ? Math.Min(down, up) : down + up))
            {
                return choice;
            }

            if (choice.Score <= best?.Score)
            {
                idle += samples == 0 && hasRoom ? 0 : 1;
            }
            else
            {
                best = choice;
                idle = 0;
            }

            if (idle >= style.Tries || (IsThorough && isOverBudget))
            {
                break;
            }
        }

        return best;
    }

    private void FindCandidates()
    {
        candidates.Clear();
        for (int j = 0; j < point.Length; j++)
        {
            if (IsFractional(trail.Domain, j, point[j]))
            {
                bool isFirst = IsThorough && history.Samples(j) == 0;
                candidates.Add((isFirst ? -1 - Likely(j) : -Score(j, Expected(2 * j), Expected((2 * j) + 1)), j));
            }
        }

        if (candidates.Count > style.MostTries)
        {
            candidates.Sort((left, right) => Likely(right.Column).CompareTo(Likely(left.Column)));
            candidates.RemoveRange(style.MostTries, candidates.Count - style.MostTries);
        }

        candidates.Sort();
        trail.OtherWork += (3 * point.Length) + (100 * candidates.Count);
    }

    private double Likely(int column) => Distance(2 * column) * Distance((2 * column) + 1) * (1 + (style.Hints?[column] ?? 0));

    private double Distance(int literal) =>
        Fact.SideOf(literal) * point[literal >> 1] is var value ? value - Math.Floor(value) : 0;

    private double Expected(int literal) => Math.Min(history.Gain(literal) * Distance(literal), 0.999 * room);

    private double Share(double rise) => Math.Min(1, rise / room);

    private double Score(int column, double down, double up)
    {
        double score = Math.Max(Tuning.Branching.LeastShare, Share(down)) * Math.Max(Tuning.Branching.LeastShare, Share(up));
        if (IsThorough)
        {
            return score;
        }

        double implied = Math.Log2((1 + history.Implications(2 * column)) * (1 + history.Implications((2 * column) + 1)));
        return score
            * (1 + (Tuning.Branching.ConflictWeight * history.Conflicts(column)))
            * (1 + (Tuning.Branching.ImplicationWeight * implied))
            * (1 + (0.01 * Likely(column)));
    }

    /// <summary>How far the objective rises on one side, which is infinite where that looks empty.</summary>
    private double Try(int literal)
    {
        double limit = Math.Floor(Fact.SideOf(literal) * point[literal >> 1]);
        bool isViolated = false;
        if (style.Propagates)
        {
            int count = trail.Count;
            isViolated = trail.Try(literal, limit) is not null;
            history.AddImplications(literal, trail.Count - count - 1);
            trail.PopTo(count);
        }

        double rise = isViolated
            ? double.PositiveInfinity
            : trail.Relaxation.Rise(trail.Domain.RowOf(literal, limit), Tuning.Branching.Pivots);
        tries++;
        gains += rise > 1e-6 * room ? 1 : 0;
        if (hasRoom || double.IsFinite(rise))
        {
            history.AddGain(literal, hasRoom ? Math.Min(rise, room) : rise, Distance(literal));
        }

        return rise;
    }

    /// <summary>A variable, with how far the objective rises on each side by a try or by its past gains.</summary>
    private readonly record struct Choice(int Column, double Down, double Up, double Score, bool IsTried);
}
