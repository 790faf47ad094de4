using System.Buffers;
using System.Buffers.Binary;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Writes the DER section: only the steps that the last one rests on, with short labels and true indices of last use. Steps are
/// spelt out as they come, and kept in pages. One walk backwards then finds those that are needed, and one forwards fills the
/// gaps.
/// </summary>
/// <remarks>In a page, the text of each step follows its number and its length, in four bytes each.</remarks>
/// <param name="steps">Numbers the steps.</param>
/// <param name="spelling">Spells them out.</param>
/// <param name="store">Keeps the pages.</param>
/// <param name="workers">How the work runs.</param>
internal sealed class StepWriter(StepList steps, StepText spelling, PageStore store, Workers workers)
{
    /// <summary>A page has about so many steps and multipliers.</summary>
    private const int PageLength = 1 << 12;

    private readonly List<Page> pages = [];
    private readonly List<Page> assumptions = [];

    // By a step's number: how many needed steps there are from it to the end of the file, or 0; and the same for its last user.
    private int[] ranks = [];
    private int[] lastUsers = [];
    private int needed;

    /// <summary>Takes the next steps in the order of the file.</summary>
    public void Add(IEnumerable<Step> batch)
    {
        ILookup<bool, Step> byAssuming = batch.ToLookup(step => step.Rule == ViprRule.Assume);
        assumptions.AddRange(Spell(byAssuming[true]));
        pages.AddRange(Spell(byAssuming[false]));
    }

    /// <summary>Takes the step that proves the claim. It states the claim's row itself, as viprchk wants.</summary>
    public void Finish(Step last)
    {
        // Assumptions come first, where indices are short.
        pages.InsertRange(0, assumptions);
        ranks = new int[steps.Count];
        lastUsers = new int[steps.Count];
        lastUsers[last.Number] = -1;
        for (int i = pages.Count - 1; i >= 0; i--)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            List<(int Number, ReadOnlyMemory<byte> Text)> spelt = StepsOf(pages[i]);
            for (int k = spelt.Count - 1; k >= 0; k--)
            {
                if (lastUsers[spelt[k].Number] != 0)
                {
                    ranks[spelt[k].Number] = ++needed;
                    MarkCited(spelt[k].Text.Span);
                }
            }
        }
    }

    public long Length(string[] rowNames)
    {
        using var counter = new OutputStream(Stream.Null);
        WriteTo(counter, rowNames);
        return counter.Position;
    }

    /// <param name="target">Left open.</param>
    /// <param name="rowNames">The names that no label may repeat.</param>
    public void WriteTo(Stream target, string[] rowNames)
    {
        var labels = new StepLabels([.. rowNames, .. ViprNames.Keywords], needed);
        target.Write(new ViprText().Word("DER"u8).Number(needed).EndLine().Bytes);
        OrderedOutput.WriteEach(target, pages.Count, workers, (buffer, page) =>
        {
            var text = new ViprText(buffer);
            foreach ((int number, ReadOnlyMemory<byte> spelt) in StepsOf(pages[page]).Where(step => ranks[step.Number] > 0))
            {
                labels.Write(needed - ranks[number], text);
                Fill(spelt.Span, text);
                text.Word("}"u8).Number(lastUsers[number] < 0 ? -1 : IndexAt(lastUsers[number])).EndLine();
            }
        });
    }

    private int IndexAt(int rank) => steps.Given + needed - rank;

    private void MarkCited(ReadOnlySpan<byte> spelt)
    {
        while (ViprText.NextGap(ref spelt, out _) is >= 0 and var cited)
        {
            lastUsers[cited] = lastUsers[cited] == 0 ? needed : lastUsers[cited];
        }
    }

    private void Fill(ReadOnlySpan<byte> spelt, ViprText text)
    {
        while (ViprText.NextGap(ref spelt, out ReadOnlySpan<byte> before) is >= 0 and var cited)
        {
            if (!before.IsEmpty)
            {
                text.Word(before.TrimStart((byte)' '));
            }

            text.Number(IndexAt(ranks[cited]));
        }

        if (!spelt.IsEmpty)
        {
            text.Word(spelt.TrimStart((byte)' '));
        }
    }

    private Page[] Spell(IEnumerable<Step> batch)
    {
        List<List<Step>> runs = [];
        long length = PageLength;
        foreach (Step step in batch)
        {
            if (length >= PageLength)
            {
                runs.Add([]);
                length = 0;
            }

            runs[^1].Add(step);
            length += 1 + step.Terms.Length + step.Row.Count;
        }

        var spelt = new Page[runs.Count];
        workers.For(runs.Count, i => spelt[i] = PageOf(runs[i]));
        return spelt;
    }

    private Page PageOf(List<Step> run)
    {
        var page = new ArrayBufferWriter<byte>();
        var text = new ArrayBufferWriter<byte>();
        foreach (Step step in run)
        {
            text.ResetWrittenCount();
            spelling.Write(step, new(text));
            Span<byte> head = page.GetSpan(2 * sizeof(int));
            BinaryPrimitives.WriteInt32LittleEndian(head, step.Number);
            BinaryPrimitives.WriteInt32LittleEndian(head[sizeof(int)..], text.WrittenCount);
            page.Advance(2 * sizeof(int));
            page.Write(text.WrittenSpan);
        }

        return store.Add(page.WrittenSpan);
    }

    private List<(int Number, ReadOnlyMemory<byte> Text)> StepsOf(Page page)
    {
        List<(int, ReadOnlyMemory<byte>)> spelt = [];
        for (ReadOnlyMemory<byte> rest = store.Read(page); !rest.IsEmpty;)
        {
            int number = BinaryPrimitives.ReadInt32LittleEndian(rest.Span);
            int length = BinaryPrimitives.ReadInt32LittleEndian(rest.Span[sizeof(int)..]);
            spelt.Add((number, rest.Slice(2 * sizeof(int), length)));
            rest = rest[((2 * sizeof(int)) + length)..];
        }

        return spelt;
    }
}
