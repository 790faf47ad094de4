using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// A certificate's constraints by index. Most steps are cited only by those soon after them, but a solver's indices of last use
/// cannot be relied on. So old steps are packed into bytes, and unpacked should one be cited after all.
/// </summary>
internal sealed class ViprSteps(ViprVector objective)
{
    private const int BlockSize = 64;

    /// <summary>Larger sets of assumptions take less room while they share their structure.</summary>
    private const int MostAssumptions = 256;

    private readonly List<Block> blocks = [];
    private readonly ConcurrentQueue<(Block Block, int Since)> unpacked = [];
    private int now;

    public int Count { get; private set; }

    /// <summary>Any thread may ask, while no step is added or packed.</summary>
    public ViprStep this[int index] => (blocks[index / BlockSize].Steps ?? Unpack(blocks[index / BlockSize]))[index % BlockSize];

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

    /// <summary>Packs the steps that were added or unpacked more than so many calls ago. All steps must be settled.</summary>
    public void PackOlderThan(int calls)
    {
        for (now++; unpacked.TryPeek(out var oldest) && oldest.Since < now - calls; unpacked.TryDequeue(out _))
        {
            Block block = oldest.Block;
            block.Steps = (block.Bytes ??= Pack(block.Steps!)) is null ? block.Steps : null;
        }
    }

    private static void Write(BinaryWriter bytes, Integer value)
    {
        // A number's last word is zero in its top bytes, and a multiple of a double's denominator in its bottom ones.
        ReadOnlySpan<byte> all = MemoryMarshal.AsBytes(value.Magnitude(out _)).TrimEnd((byte)0);
        ReadOnlySpan<byte> kept = all.TrimStart((byte)0);
        bytes.Write7BitEncodedInt((2 * kept.Length) + (value.Sign < 0 ? 1 : 0));
        bytes.Write7BitEncodedInt(all.Length - kept.Length);
        bytes.Write(kept);
    }

    private static Integer ReadInteger(BinaryReader bytes)
    {
        (int head, int zeros) = (bytes.Read7BitEncodedInt(), bytes.Read7BitEncodedInt());
        var words = new ulong[(zeros + (head / 2) + 7) / 8];
        bytes.BaseStream.ReadExactly(MemoryMarshal.AsBytes(words.AsSpan()).Slice(zeros, head / 2));
        return Integer.FromMagnitude(head % 2 == 0 ? 1 : -1, words);
    }

    private byte[]? Pack(ViprStep[] steps)
    {
        var buffer = new MemoryStream();
        using var bytes = new BinaryWriter(buffer);
        (List<ViprVector> seen, List<int> assumptions) = ([objective], []);
        foreach (ViprStep step in steps)
        {
            (ViprVector left, int sense, Fraction rhs) = step.Row;
            assumptions.Clear();
            if (step.Assumptions?.CopyTo(assumptions, MostAssumptions) == false)
            {
                return null;
            }

            int known = seen.IndexOf(left);
            ReadOnlySpan<int> head = [known + 1, left.Count, sense + 1, (int)step.Rule, step.Line, (int)step.Findings];
            foreach (int value in (ReadOnlySpan<int>)[.. head, assumptions.Count, .. assumptions])
            {
                bytes.Write7BitEncodedInt(value);
            }

            Write(bytes, rhs.Numerator);
            Write(bytes, rhs.Denominator);
            seen.Add(left);
            for (int k = 0; known < 0 && k < left.Count; k++)
            {
                bytes.Write7BitEncodedInt(left.Columns[k]);
                Write(bytes, left.Values[k]);
                Write(bytes, left.DenominatorAt(k));
            }
        }

        return buffer.ToArray();
    }

    private ViprStep[] Unpack(Block block)
    {
        using var bytes = new BinaryReader(new MemoryStream(block.Bytes!));
        (List<ViprVector> seen, var steps) = ([objective], new ViprStep[BlockSize]);
        for (int i = 0; i < steps.Length; i++)
        {
            (int known, int count, int sense) = (Next() - 1, Next(), Next() - 1);
            (var rule, int line, var findings) = ((ViprRule)Next(), Next(), (ViprFindings)Next());
            ViprAssumptions? assumptions = null;
            for (int left = Next(); left > 0; left--)
            {
                assumptions = ViprAssumptions.Union(assumptions, ViprAssumptions.Of(Next()));
            }

            var rhs = Fraction.Of(ReadInteger(bytes), ReadInteger(bytes));
            count = known < 0 ? count : 0;
            (var columns, var values, var divisors) = (new int[count], new Integer[count], new Integer[count]);
            for (int k = 0; k < count; k++)
            {
                (columns[k], values[k], divisors[k]) = (Next(), ReadInteger(bytes), ReadInteger(bytes));
            }

            seen.Add(known < 0 ? ViprVector.Of(columns, values, divisors) : seen[known]);
            steps[i] = new(new(seen[^1], sense, rhs), rule, line) { Findings = findings, Assumptions = assumptions };
        }

        unpacked.Enqueue((block, now));
        return block.Steps = steps;

        int Next() => bytes.Read7BitEncodedInt();
    }

    private sealed class Block
    {
        public ViprStep[]? Steps { get; set; }

        public byte[]? Bytes { get; set; }
    }
}
