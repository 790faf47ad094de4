namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// What a search has seen of each variable, by literal: how branching on it raised the objective, and what it implied.
/// </summary>
internal sealed class Pseudocosts(int dimension)
{
    /// <summary>Each closed leaf counts so much more than the one before it.</summary>
    private const double Recency = 1.02;

    private readonly double[] gains = new double[2 * dimension];
    private readonly int[] counts = new int[2 * dimension];
    private readonly double[] implications = new double[2 * dimension];
    private readonly int[] tries = new int[2 * dimension];
    private readonly double[] conflicts = new double[dimension];
    private (double Sum, long Count) allGains;
    private double allConflicts;
    private double bump = 1;

    public double MeanGain => allGains.Count == 0 ? 0 : allGains.Sum / allGains.Count;

    /// <summary>How often the less tried side of a variable was measured.</summary>
    public int Samples(int column) => Math.Min(counts[2 * column], counts[(2 * column) + 1]);

    /// <summary>The rise of the objective for each unit that the bound moves the point.</summary>
    public double Gain(int literal) => counts[literal] == 0 ? MeanGain : gains[literal] / counts[literal];

    /// <summary>How many bounds a bound implies.</summary>
    public double Implications(int literal) => tries[literal] == 0 ? 0 : implications[literal] / tries[literal];

    /// <summary>How much recent leaves cited a variable, where the mean is 1.</summary>
    public double Conflicts(int column) => allConflicts == 0 ? 0 : conflicts[column] * dimension / allConflicts;

    public void AddGain(int literal, double rise, double distance)
    {
        double gain = rise / Math.Max(0.01, distance);
        (gains[literal], counts[literal]) = (gains[literal] + gain, counts[literal] + 1);
        allGains = (allGains.Sum + gain, allGains.Count + 1);
    }

    public void AddImplications(int literal, int count) =>
        (implications[literal], tries[literal]) = (implications[literal] + count, tries[literal] + 1);

    public void AddConflict(int column) => (conflicts[column], allConflicts) = (conflicts[column] + bump, allConflicts + bump);

    /// <summary>Lets the leaves so far count for a little less.</summary>
    public void Age()
    {
        if ((bump *= Recency) > 1e100)
        {
            foreach (ref double conflict in conflicts.AsSpan())
            {
                conflict /= bump;
            }

            (allConflicts, bump) = (allConflicts / bump, 1);
        }
    }

    public Pseudocosts Copy()
    {
        var copy = new Pseudocosts(dimension)
        {
            allGains = allGains,
            allConflicts = allConflicts,
            bump = bump,
        };
        gains.CopyTo(copy.gains, 0);
        counts.CopyTo(copy.counts, 0);
        implications.CopyTo(copy.implications, 0);
        tries.CopyTo(copy.tries, 0);
        conflicts.CopyTo(copy.conflicts, 0);
        return copy;
    }
}
