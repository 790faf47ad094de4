using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Writes the DER section: only the steps that the last one rests on, with short labels and true indices of last use.
/// </summary>
/// <param name="steps">As planned.</param>
/// <param name="objective">The left side that OBJ stands for.</param>
/// <param name="rowNames">The names that no label may repeat.</param>
internal sealed class StepWriter(StepList steps, ObjectiveName objective, string[] rowNames)
{
    /// <summary>Without l and w: viprcomp looks for "lin" and "weak" anywhere in a line.</summary>
    private const string Alphabet = "abcdefghijkmnopqrstuvxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    // By a step's number: its index in the file, and that of its last use.
    private readonly int[] indices = [.. Enumerable.Range(0, steps.Count)];
    private readonly int[] lastUses = new int[steps.Count];

    public long Length(Workers workers)
    {
        using var counter = new OutputStream(Stream.Null);
        WriteTo(counter, workers);
        return counter.Position;
    }

    public void WriteTo(Stream target, Workers workers)
    {
        (int[] order, int index) = (steps.Needed(), steps.Given);
        Action<int> use = cited => lastUses[cited] = index;
        foreach (int number in order)
        {
            steps.ForEachSource(steps[number], use);
            (indices[number], lastUses[number]) = (index++, -1);
        }

        HashSet<string> taken = [.. rowNames, .. ViprNames.Keywords];
        int[] labels = [.. Enumerable.Range(1, int.MaxValue - 1).Where(label => !taken.Contains(Label(label))).Take(order.Length)];
        target.Write(new ViprText().Word("DER"u8).Number(order.Length).EndLine().Bytes);
        OrderedOutput.Write(target, order.Length, workers, (buffer, start, end) =>
        {
            var text = new ViprText(buffer);
            for (int position = start; position < end; position++)
            {
                Write(steps[order[position]], text.Word(Label(labels[position])));
                text.Word("}"u8).Number(lastUses[order[position]]).EndLine();
            }
        });
    }

    /// <summary>Labels count from 1 in the alphabet's bijective numeration, last digit first.</summary>
    private static string Label(int number) => number == 0 ? "" : Alphabet[(number - 1) % Alphabet.Length] + Label((number - 1) / Alphabet.Length);

    private void Write(Step step, ViprText text)
    {
        text.Constraint(step.Row, step.Side, isObjective: !step.IsAbsurd && objective.Fits(step.Row, step.Side));
        if (step.Rule is ViprRule.Assume or ViprRule.Unsplit)
        {
            text.Word(step.Rule == ViprRule.Assume ? "{ asm"u8 : "{ uns"u8);
            Array.ForEach(step.Sides, cited => text.Number(indices[cited]));
            return;
        }

        text.Word(step.Rule == ViprRule.Round ? "{ rnd"u8 : "{ lin"u8);
        ReadOnlySpan<Multiple> terms = steps.TermsOf(step);
        terms = steps.IsWeak && step.Rule == ViprRule.Linear ? Weakened(terms, text) : terms;
        text.Number(terms.Length);
        foreach (ref readonly Multiple term in terms)
        {
            int cited = steps.NumberOf(term.Of);
            text.Number(indices[cited]).Number(step.Side == steps.SideOf(cited) ? term.Factor : -term.Factor);
        }
    }

    /// <summary>
    /// Starts a weak reason if that is shorter, and returns the terms that remain. A checker works out one multiplier for each
    /// variable: on the local bound that the step lists for it, or else on the problem's own. Derived bounds are never left to the
    /// checker, which may not know them.
    /// </summary>
    private ReadOnlySpan<Multiple> Weakened(ReadOnlySpan<Multiple> terms, ViprText text)
    {
        (HashSet<int> completed, List<Multiple> kept, List<int> listed, long saved) = ([], [], [], 0);
        foreach (Multiple term in terms)
        {
            if (SavingAsWeak(term) is > 0 and var saving && completed.Add(term.Of.Row.Columns[0]))
            {
                saved += saving;
                if (!steps.IsFree(term.Of))
                {
                    listed.Add(steps.NumberOf(term.Of));
                }
            }
            else
            {
                kept.Add(term);
            }
        }

        if (saved <= TextCost.Weak)
        {
            return terms;
        }

        text.Word("weak {"u8).Number(listed.Count);
        foreach (int number in listed)
        {
            (_, Row bound, int side) = steps[number];
            text.Word(side < 0 ? "L"u8 : "U"u8).Number(bound.Columns[0]).Number(indices[number]).Number(side * bound.Rhs);
        }

        text.Word("}"u8);
        return CollectionsMarshal.AsSpan(kept);
    }

    /// <summary>viprcomp takes the coefficient of a local bound to be 1, so no other is listed.</summary>
    private long SavingAsWeak(Multiple term) =>
        term.Of.Row.Count != 1 ? 0
        : steps.IsFree(term.Of) ? TextCost.Of(term.Factor) + TextCost.Digits(term.Of.Index) + 2
        : steps[steps.NumberOf(term.Of)] is (_, var bound, var side) && bound.Coefficient(0) == side
            ? TextCost.Of(term.Factor) - TextCost.Digits(bound.Columns[0]) - TextCost.Of(bound.Rhs) - 3
        : 0;
}
