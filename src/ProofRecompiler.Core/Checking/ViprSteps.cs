using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// A certificate's constraints by index. Most steps are cited only by those soon after them, but a solver's indices of last use
/// cannot be relied on. So old steps are packed into bytes, and unpacked should one be cited after all.
/// </summary>
/// <param name="objective">The left side that many steps share.</param>
/// <param name="patience">The calls of <see cref="PackOlderThan"/> that do nothing, since packing slows a small file down.</param>
internal sealed class ViprSteps(ViprVector objective, int patience = 192)
{
    /// <summary>The steps that are packed and unpacked together.</summary>
    private const int BlockSize = 32;

    /// <summary>Larger sets of assumptions take less room while they share their structure.</summary>
    private const int MostAssumptions = 256;

    private readonly List<Block> blocks = [];
    private readonly ConcurrentQueue<(Block Block, int Since)> unpacked = [];
    private int now;

    public int Count { get; private set; }

    /// <summary>Any thread may ask, while no step is added or packed.</summary>
    public ViprStep this[int index] => (blocks[index / BlockSize].Steps ?? Recall(blocks[index / BlockSize]))[index % BlockSize];

    /// <summary>All steps. Those that are packed stay so.</summary>
    public IEnumerable<ViprStep> InOrder() =>
        blocks.SelectMany(block => block.Steps ?? block.Idle ?? Unpack(block.Bytes!)).Take(Count);

    public void Add(ViprStep step)
    {
        if (Count % BlockSize == 0)
        {
            blocks.Add(new() { Steps = new ViprStep[BlockSize] });
        }

        blocks[^1].Steps![Count++ % BlockSize] = step;
        if (Count % BlockSize == 0 && blocks[^1].Steps![0].Rule != ViprRule.Given)
        {
            unpacked.Enqueue((blocks[^1], now));
        }
    }

    /// <summary>
    /// Marks the steps that were added or unpacked more than so many calls ago as idle, and packs those that nothing has cited
    /// for as long since. All steps must be settled.
    /// </summary>
    public void PackOlderThan(int calls)
    {
        for (now++; now > patience && unpacked.TryPeek(out var oldest) && oldest.Since < now - calls; unpacked.TryDequeue(out _))
        {
            Block block = oldest.Block;
            if (block.Steps is not null)
            {
                (block.Idle, block.Steps) = (block.Steps, null);
                unpacked.Enqueue((block, now));
            }
            else if (block.Idle is not null && (block.Bytes ??= Pack(block.Idle)) is not null)
            {
                block.Idle = null;
            }
        }
    }

    /// <summary>An odd head is a small value. An even one has the sign and the length of a magnitude.</summary>
    private static void Write(BinaryWriter bytes, Integer value)
    {
        bool isSmall = value.BitLength < 60;
        ReadOnlySpan<byte> magnitude = isSmall ? [] : MemoryMarshal.AsBytes(value.Magnitude(out _));
        bytes.Write7BitEncodedInt64((isSmall ? (4 * Math.Abs(value.Small)) + 1 : magnitude.Length) + (value.Sign < 0 ? 2 : 0));
        bytes.Write(magnitude);
    }

    private static Integer ReadInteger(BinaryReader bytes)
    {
        long head = bytes.Read7BitEncodedInt64();
        int sign = 1 - (int)(head & 2);
        return head % 2 == 1
            ? sign * (head / 4)
            : Integer.FromMagnitude(sign, MemoryMarshal.Cast<byte, ulong>(bytes.ReadBytes((int)(head & ~2))));
    }

    private byte[]? Pack(ViprStep[] steps)
    {
        var buffer = new MemoryStream();
        using var bytes = new BinaryWriter(buffer);
        (List<ViprVector> seen, List<int> before, List<int> open) = ([objective], [], []);
        foreach (ViprStep step in steps)
        {
            (ViprVector left, int sense, Fraction rhs) = step.Row;
            open.Clear();
            if (step.Assumptions?.CopyTo(open, MostAssumptions) == false)
            {
                return null;
            }

            // Neighbouring steps start with the same assumptions, which once unpacked share their structure again.
            int known = seen.IndexOf(left),
                same = CollectionsMarshal.AsSpan(open).CommonPrefixLength(CollectionsMarshal.AsSpan(before));
            ReadOnlySpan<int> head = [known + 1, left.Count, sense + 1, (int)step.Rule, step.Line, (int)step.Findings];
            foreach (int value in (ReadOnlySpan<int>)[.. head, same, open.Count, .. open[same..]])
            {
                bytes.Write7BitEncodedInt(value);
            }

            Write(bytes, rhs.Numerator);
            Write(bytes, rhs.Denominator);
            seen.Add(left);
            (before, open) = open.Count > 1 ? (open, before) : (before, open);
            for (int k = 0; known < 0 && k < left.Count; k++)
            {
                bool isAsBefore = left.DenominatorAt(k) == (k == 0 ? 1 : left.DenominatorAt(k - 1));
                bytes.Write7BitEncodedInt64((2L * (left.Columns[k] - (k == 0 ? 0 : left.Columns[k - 1]))) + (isAsBefore ? 0 : 1));
                Write(bytes, left.Values[k]);
                if (!isAsBefore)
                {
                    Write(bytes, left.DenominatorAt(k));
                }
            }
        }

        return buffer.ToArray();
    }

    private ViprStep[] Recall(Block block)
    {
        lock (block)
        {
            if (block.Steps is null && block.Idle is null)
            {
                block.Idle = Unpack(block.Bytes!);
                unpacked.Enqueue((block, now));
            }

            return block.Steps = block.Idle!;
        }
    }

    private ViprStep[] Unpack(byte[] packed)
    {
        using var bytes = new BinaryReader(new MemoryStream(packed));
        (List<ViprVector> seen, List<ViprAssumptions?> prefixes, var steps) = ([objective], [null], new ViprStep[BlockSize]);
        for (int i = 0; i < steps.Length; i++)
        {
            (int known, int count, int sense) = (Next() - 1, Next(), Next() - 1);
            (var rule, int line, var findings) = ((ViprRule)Next(), Next(), (ViprFindings)Next());
            List<ViprAssumptions?> open = prefixes[..(Next() + 1)];
            for (int total = Next(); open.Count <= total;)
            {
                open.Add(ViprAssumptions.Union(open[^1], ViprAssumptions.Of(Next())));
            }

            prefixes = open.Count > 2 ? open : prefixes;
            var rhs = Fraction.Of(ReadInteger(bytes), ReadInteger(bytes));
            count = known < 0 ? count : 0;
            (var columns, var values, var divisors) = (new int[count], new Integer[count], new Integer[count]);
            (int column, Integer divisor) = (0, 1);
            for (int k = 0; k < count; k++)
            {
                long head = bytes.Read7BitEncodedInt64();
                (columns[k], values[k]) = (column += (int)(head / 2), ReadInteger(bytes));
                divisors[k] = divisor = head % 2 == 0 ? divisor : ReadInteger(bytes);
            }

            seen.Add(known < 0 ? ViprVector.Of(columns, values, divisors) : seen[known]);
            steps[i] = new(new(seen[^1], sense, rhs), rule, line) { Findings = findings, Assumptions = open[^1] };
        }

        return steps;

        int Next() => bytes.Read7BitEncodedInt();
    }

    private sealed class Block
    {
        /// <summary>Null while it is idle or packed.</summary>
        public ViprStep[]? Steps { get; set; }

        /// <summary>The same, and null only while it is packed.</summary>
        public ViprStep[]? Idle { get; set; }

        public byte[]? Bytes { get; set; }
    }
}
