namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Judges rounds of cuts by the share of the gap that they close. The best point so far may be far from the optimum, so the gap
/// is taken to be at most a multiple of the gain: a small one once the relaxation's point has become more nearly integer.
/// </summary>
/// <param name="firstBound">The bound before the first round.</param>
internal sealed class CutProgress(double firstBound)
{
    private readonly List<double> bounds = [firstBound];
    private int firstFractional;
    private double gap;

    /// <summary>
    /// Whether cheap rounds may gain nothing for longer. Where the relaxation has many optima, they are cut off one by one, and
    /// only then does the bound rise.
    /// </summary>
    public bool OutlastsStalls { get; init; }

    /// <summary>The share of the gap that all rounds have closed.</summary>
    public double ClosedShare => Gain > 0 ? Gain / (Gain + gap) : 0;

    private double Gain => bounds[^1] - bounds[0];

    /// <summary>Notes a round, and returns whether it has raised the bound.</summary>
    /// <param name="bound">The bound after it.</param>
    /// <param name="room">From there to the best point's objective.</param>
    /// <param name="fractional">The variables that were fractional before it.</param>
    public bool Note(double bound, double room, int fractional)
    {
        bool isHigher = bound > bounds[^1] + (1e-7 * Math.Abs(bound));
        firstFractional = bounds.Count == 1 ? fractional : firstFractional;
        bounds.Add(isHigher ? bound : bounds[^1]);
        gap = Math.Clamp(room, 0, Gain is > 0 and var gain ? gain * GapMultiple(fractional) : 0);
        return isHigher;
    }

    /// <param name="spent">The share of the budget that is spent.</param>
    public bool GoesOn(double spent)
    {
        int patience = OutlastsStalls && spent < Tuning.Cuts.StallShare ? Tuning.Cuts.StallPatience : Tuning.Cuts.Patience;
        if (bounds.Count <= patience)
        {
            return spent < 1;
        }

        double recent = bounds[^1] - bounds[^(1 + patience)];
        double asked = Tuning.Cuts.LeastRootGain * Math.Max(1, Tuning.Cuts.OvertimeGain * spent);
        return recent > asked * gap && bounds.Count <= Tuning.Cuts.MostRounds && spent < Tuning.Cuts.MostOvertime;
    }

    private double GapMultiple(int fractional) =>
        fractional < firstFractional ? Tuning.Cuts.NearGap : Tuning.Cuts.FarGap;
}
