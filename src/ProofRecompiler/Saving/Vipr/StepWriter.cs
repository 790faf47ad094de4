using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Writes the DER section: only the steps that the last one rests on, with short labels and true indices of last use.
/// </summary>
internal sealed class StepWriter
{
    private readonly WeakReasons? weak;
    private readonly IStepList steps;
    private readonly ViprVector objective;

    // The listed steps in the order of the file; and, by position in the list, each one's index in the file and last use.
    private readonly int[] order;
    private readonly int[] indices;
    private readonly int[] lastUses;
    private readonly long[] labels;

    public StepWriter(string[] givenNames, StepGraph graph, ViprVector objective)
    {
        (steps, this.objective, order) = (graph.Steps, objective, graph.Order());
        int given = graph.Given;
        (indices, lastUses, labels) = ([.. Enumerable.Range(0, steps.Count)], new int[steps.Count], new long[order.Length]);
        weak = steps.IsWeak ? new(graph, indices) : null;
        lastUses[steps.Last] = -1;
        HashSet<long> taken = [.. givenNames.Select(LabelNumber)];
        long label = 0;
        for (int position = 0; position < order.Length; position++)
        {
            indices[order[position]] = given + position;
            foreach (int cited in steps.CitesOf(order[position]))
            {
                lastUses[cited] = given + position;
            }

            do
            {
                labels[position] = ++label;
            } while (taken.Contains(label));
        }
    }

    /// <summary>Without l and w: viprcomp looks for "lin" and "weak" anywhere in a line, and "global" is SCIP's marker.</summary>
    private static ReadOnlySpan<byte> Alphabet => "abcdefghijkmnopqrstuvxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"u8;

    /// <summary>Returns the number of steps.</summary>
    public int WriteTo(Stream target, Workers workers)
    {
        target.Write(new ViprText().Word("DER"u8).Number(order.Length).EndLine().Bytes);
        OrderedOutput.Write(target, order.Length, workers, (buffer, start, end) =>
        {
            var text = new ViprText(buffer);
            for (int position = start; position < end; position++)
            {
                Write(position, text);
            }
        });
        return order.Length;
    }

    /// <summary>
    /// Labels count from 1 in the alphabet's bijective numeration, last digit first. 0 is for a name that is no label.
    /// </summary>
    private static long LabelNumber(string name) =>
        name.Length <= 8 && name.All(letter => char.IsAscii(letter) && Alphabet.Contains((byte)letter))
            ? name.Reverse().Aggregate(0L, (number, letter) => (number * Alphabet.Length) + Alphabet.IndexOf((byte)letter) + 1)
            : 0;

    private void Write(int position, ViprText text)
    {
        int step = order[position];
        ViprRule rule = steps.RuleOf(step);
        Span<byte> label = stackalloc byte[8];
        int length = 0;
        for (long rest = labels[position]; rest > 0; rest = (rest - 1) / Alphabet.Length)
        {
            label[length++] = Alphabet[(int)((rest - 1) % Alphabet.Length)];
        }

        ViprRow row = steps.RowOf(step);
        text.Word(label[..length])
            .Constraint(row, objective)
            .Word(
                rule switch
                {
                    ViprRule.Assume => "{ asm"u8,
                    ViprRule.Solution => "{ sol"u8,
                    ViprRule.Unsplit => "{ uns"u8,
                    ViprRule.Round => "{ rnd"u8,
                    _ => "{ lin"u8,
                }
            );
        if (rule is ViprRule.Linear or ViprRule.Round)
        {
            ViprTerm[] terms = steps.TermsOf(step);
            terms = rule == ViprRule.Linear && row.Sense != 0 && weak is not null ? weak.Start(terms, text) : terms;
            text.Number(terms.Length);
            Array.ForEach(terms, term => text.Number(indices[term.Index]).Multiplier(term));
        }
        else
        {
            Array.ForEach(steps.CitesOf(step), cited => text.Number(indices[cited]));
        }

        text.Word("}"u8).Number(lastUses[step]).EndLine();
    }
}
