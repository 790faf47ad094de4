using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>Writes the DER section: only the steps that the last one rests on, with short labels and true indices of last use.</summary>
internal sealed class StepWriter
{
    private const int StepsInChunk = 256;
    private const int ChunksInBatch = 16;

    private readonly Constraint[] given;
    private readonly List<Derivation> steps;
    private readonly SparseVector objective;

    // The planned steps in the order of the file; and, by planned position, each one's index in the file and last use.
    private readonly int[] order;
    private readonly int[] indices;
    private readonly int[] lastUses;
    private readonly long[] labels;

    public StepWriter(Constraint[] given, string[] givenNames, List<Derivation> steps, int last, SparseVector objective)
    {
        (this.given, this.steps, this.objective) = (given, steps, objective);
        var uses = new int[given.Length + steps.Count];
        uses[last] = 1;
        for (int step = last; step >= given.Length; step--)
        {
            foreach (int cited in uses[step] > 0 ? StepAt(step).Cites : [])
            {
                uses[cited]++;
            }
        }

        // Steps that cite nothing go first, the most cited at the very front, where indices are shortest.
        ILookup<bool, int> used = Enumerable.Range(given.Length, steps.Count).Where(step => uses[step] > 0).ToLookup(step => StepAt(step).Cites.Length == 0);
        order = [.. used[true].OrderByDescending(step => uses[step]), .. used[false]];
        (indices, lastUses, labels) = ([.. Enumerable.Range(0, uses.Length)], new int[uses.Length], new long[order.Length]);
        lastUses[last] = -1;
        HashSet<long> taken = [.. givenNames.Append("global").Select(LabelNumber)];
        long label = 0;
        for (int position = 0; position < order.Length; position++)
        {
            indices[order[position]] = given.Length + position;
            foreach (int cited in StepAt(order[position]).Cites)
            {
                lastUses[cited] = given.Length + position;
            }

            do
            {
                labels[position] = ++label;
            }
            while (taken.Contains(label));
        }
    }

    private static ReadOnlySpan<byte> Alphabet => "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"u8;

    /// <summary>Returns the number of steps.</summary>
    public int WriteTo(Stream target, Workload workload)
    {
        target.Write(new ViprText().Word("DER"u8).Number(order.Length).EndLine().Bytes);
        ViprText[] chunks = [.. Enumerable.Range(0, ChunksInBatch).Select(_ => new ViprText())];
        for (int start = 0; start < order.Length; start += StepsInChunk * ChunksInBatch)
        {
            workload.For(Math.Min(ChunksInBatch, ((order.Length - start - 1) / StepsInChunk) + 1), chunk =>
            {
                int first = start + (chunk * StepsInChunk);
                for (int position = first; position < Math.Min(order.Length, first + StepsInChunk); position++)
                {
                    Write(position, chunks[chunk]);
                }
            });
            foreach (ViprText chunk in chunks)
            {
                target.Write(chunk.Bytes);
                chunk.Clear();
            }
        }

        return order.Length;
    }

    /// <summary>Labels count from 1 in the alphabet's bijective numeration, last digit first. 0 is for a name that is no label.</summary>
    private static long LabelNumber(string name) => name.Length <= 8 && name.All(char.IsAsciiLetterOrDigit)
        ? name.Reverse().Aggregate(0L, (number, letter) => (number * Alphabet.Length) + Alphabet.IndexOf((byte)letter) + 1)
        : 0;

    private Derivation StepAt(int index) => steps[index - given.Length];

    private int SideAt(int index) => index >= given.Length ? StepAt(index).Side : given[index].Sense == Sense.AtLeast ? -1 : 1;

    private void Write(int position, ViprText text)
    {
        Derivation step = StepAt(order[position]);
        Span<byte> label = stackalloc byte[8];
        int length = 0;
        for (long rest = labels[position]; rest > 0; rest = (rest - 1) / Alphabet.Length)
        {
            label[length++] = Alphabet[(int)((rest - 1) % Alphabet.Length)];
        }

        text.Word(label[..length]);
        _ = step.Row is null ? text.Word("G 1 0"u8) : text.Constraint(step.Row, step.Side, isEquality: false, objective);
        text.Word(step.Rule switch
        {
            ViprRule.Assume => "{ asm"u8,
            ViprRule.Solution => "{ sol"u8,
            ViprRule.Unsplit => "{ uns"u8,
            ViprRule.Round => "{ rnd"u8,
            _ => "{ lin"u8,
        });
        if (step.Rule is ViprRule.Linear or ViprRule.Round)
        {
            WriteMultipliers(step, text);
        }
        else
        {
            Array.ForEach(step.Cites, cited => text.Number(indices[cited]));
        }

        text.Word("}"u8).Number(lastUses[order[position]]).EndLine();
    }

    private void WriteMultipliers(Derivation step, ViprText text)
    {
        // An absurdity of either sense will do, so take the one with fewer minus signs.
        int side = step.Row is not null ? step.Side : step.Cites.Index().Sum(cited => SideAt(cited.Item) * step.Terms[cited.Index].Multiplier.Sign) < 0 ? -1 : 1;
        text.Number(step.Cites.Length);
        for (int k = 0; k < step.Cites.Length; k++)
        {
            Fraction multiplier = step.Divisor == 1 ? step.Terms[k].Multiplier : step.Terms[k].Multiplier / step.Divisor;
            text.Number(indices[step.Cites[k]]).Number(side == SideAt(step.Cites[k]) ? multiplier : -multiplier);
        }
    }
}
