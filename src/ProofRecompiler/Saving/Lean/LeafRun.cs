namespace ProofRecompiler.Saving.Lean;

/// <summary>
/// Consecutive leaves that one theorem checks. The kernel keeps every value until the theorem ends, so a run must be short enough
/// for memory. It packs the cited rows afresh for each theorem, so a run must be long enough to pay for that.
/// </summary>
internal sealed class LeafRun(int start)
{
    private const long KernelSteps = 12_000;
    private const long KernelBytes = 200_000_000;

    /// <summary>Compiled code keeps only the packed rows, but allocates a table of all premises for each run.</summary>
    private const long CompiledSteps = 2_000_000;

    private readonly HashSet<int> packed = [];
    private long digits;
    private int weightBits;

    public int Start { get; } = start;

    public int Stop { get; private set; } = start;

    public int DigitBits { get; private set; }

    public int HeaderBits => DigitBits + weightBits;

    /// <summary>The work on the leaves, in units of one multiplier.</summary>
    public long Steps { get; private set; }

    /// <summary>The work on the cited rows, in the same units.</summary>
    public long PackingSteps { get; private set; }

    /// <summary>The size of all products and sums.</summary>
    public long Bytes => digits * DigitBits / 8;

    public static List<LeafRun> Divide(EncodedLeaf[] leaves, bool isNative)
    {
        List<LeafRun> runs = [new(0)];
        foreach (EncodedLeaf leaf in leaves)
        {
            LeafRun run = runs[^1];
            bool isFull = isNative
                ? run.Steps > CompiledSteps
                : (run.Steps > KernelSteps && run.Steps + run.PackingSteps > Math.Min(3 * run.PackingSteps, 8 * KernelSteps))
                    || (run.digits + leaf.Digits) * Math.Max(run.DigitBits, leaf.DigitBits) / 8 > KernelBytes;
            if (isFull && run.Stop > run.Start)
            {
                runs.Add(new(run.Stop));
            }

            runs[^1].Add(leaf);
        }

        return runs;
    }

    private void Add(EncodedLeaf leaf)
    {
        Stop++;
        Steps += leaf.Premises.Length + (6 * (1 + leaf.Groups));
        PackingSteps += leaf.Premises.Sum(premise => packed.Add(premise.Number) ? 6L + (2 * premise.Terms) : 0);
        digits += leaf.Digits;
        (DigitBits, weightBits) = (Math.Max(DigitBits, leaf.DigitBits), Math.Max(weightBits, leaf.WeightBits));
    }
}
