using System.Collections.Concurrent;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>
/// Stands by while a certificate is checked. It is given copies and a view, never the checker's own state, and nothing that it
/// answers is trusted.
/// </summary>
internal interface IViprAssistant
{
    /// <summary>The solutions to check in place of the stated ones, or null to check those.</summary>
    (string Place, SparseVector Point)[]? MendSolutions(Problem problem, (string Place, SparseVector Point)[] stated);

    /// <summary>Multipliers for an incomplete step, from the given rows and the active ones; or null.</summary>
    ViprTerm[]? Complete(ViprView view, int index, int[] active);

    /// <summary>Hears of a window's steps once they are settled. Their cites then include those that complete them.</summary>
    /// <returns>Whether to go on checking, which a certificate with a fault may not be worth.</returns>
    bool Settled(ViprView view, ReadOnlySpan<byte> text, int firstIndex, List<ViprEntry> entries);
}

/// <summary>
/// Reads and checks a VIPR certificate a window at a time. All cores read the rows of a window's steps while one settles the
/// window before; then all check their reasons while one fetches the next.
/// </summary>
internal sealed class ViprReader
{
    /// <summary>Steps stay unpacked for this many windows.</summary>
    private const int RecentWindows = 8;

    /// <summary>The most threads that share a window.</summary>
    private const int Parts = 32;

    private readonly ConcurrentStack<(ViprStepParser Parser, ViprRules Rules)> idleTools = [];
    private readonly InputFile input;
    private readonly IViprAssistant assistant;
    private readonly ViprLedger ledger;
    private readonly int windowSize;
    private readonly int total;
    private readonly bool hasOwnSolutions;
    private bool isChecking = true;

    /// <summary>Reads the sections before DER.</summary>
    /// <param name="input">The certificate.</param>
    /// <param name="assistant">Completes incomplete steps, and hears of all.</param>
    /// <param name="windowSize">The bytes read at a time. No result depends on it.</param>
    public ViprReader(InputFile input, IViprAssistant assistant, int windowSize = 1 << 20)
    {
        (this.input, this.assistant, this.windowSize) = (input, assistant, windowSize);
        Window = new(input.Stream, GC.AllocateUninitializedArray<byte>((windowSize + 3) / 4), 0, 1);
        ViprHeader? header;
        while ((header = ViprHeader.Parse(Window, input.Limits)) is null)
        {
            Window = Window.Next(input.Stream, 0, windowSize, ViprWindow.MostBytes, null);
        }

        var mended = assistant.MendSolutions(header.Problem, [.. header.Solutions]);
        var claim = new ViprClaim(header.Problem, mended ?? [.. header.Solutions]);
        (ledger, Position, total) = (new(claim, header.Given), header.End, header.Given.Count + header.StepCount);
        (View, hasOwnSolutions) = (new(ledger), mended is null);
    }

    public ViprView View { get; }

    /// <summary>Null until all steps are read and the verdict stands.</summary>
    public ViprLedger? Finished { get; private set; }

    /// <summary>Whether a step that does not follow comes before the one that proves the claim.</summary>
    public bool HasEarlyFault { get; private set; }

    /// <summary>Whether all steps are read, and prove the claim with the file's own solutions.</summary>
    public bool ProvesAsStated { get; private set; }

    /// <summary>The line at which text goes on after the last step, if it does.</summary>
    public int? IgnoredLine { get; private set; }

    private ViprWindow Window { get; set; }

    private int Position { get; set; }

    /// <summary>Reads all steps, and returns whether they prove the claim.</summary>
    /// <exception cref="BadInputException">The file is malformed or past a limit.</exception>
    public bool ReadSteps(Workers workers)
    {
        (Batch? settling, Batch? batch) = (null, Split(ledger.Steps.Count));
        for (; batch is not null; (settling, batch) = (batch, batch.Next))
        {
            InParts(batch, workers, () => Settle(settling), (entry, _, tools) => tools.Parser.ReadRow(batch.Window.Text, entry));
            batch.Entries.ForEach(entry => ledger.Steps.Add(entry.Step));
            InParts(
                batch,
                workers,
                () => batch.Next = Fetch(batch, settling?.Window.Buffer),
                (entry, index, tools) =>
                {
                    tools.Parser.ReadReason(batch.Window.Text, entry, index);
                    entry.Holds = isChecking && Check(entry, tools.Parser.Terms, tools.Rules);
                }
            );
        }

        Settle(settling);
        bool isProved = isChecking && ledger.IsProved && !HasEarlyFault && ledger.Claim.Fault is null;
        (ProvesAsStated, Finished) = (isProved && hasOwnSolutions, ledger);
        return isProved;
    }

    private static bool Check(ViprEntry entry, ReadOnlySpan<ViprTerm> terms, ViprRules rules)
    {
        ViprShortfall? shortfall = null;
        bool holds = entry.Step.Rule switch
        {
            ViprRule.Linear or ViprRule.Round => rules.Combination(entry.Step, terms),
            ViprRule.Weak => rules.Weak(entry.Step, terms, out shortfall),
            ViprRule.Unsplit => rules.Unsplit(entry.Step, entry.Cites),
            ViprRule.Solution => rules.Solution(entry.Step),
            var rule => rule == ViprRule.Assume,
        };
        entry.Shortfall = shortfall;
        return holds;
    }

    private Batch? Fetch(Batch before, byte[]? spare)
    {
        if (before.IsFinal)
        {
            return null;
        }

        (Window, Position) = (Window.Next(input.Stream, Position, windowSize, input.Limits.MaxStepBytes, spare), 0);
        return Split(before.FirstIndex + before.Entries.Count);
    }

    /// <summary>Finds the whole steps of the window. A comment may be cut off too, so the end of a window is never skipped to.</summary>
    private Batch Split(int firstIndex)
    {
        var batch = new Batch(Window, firstIndex);
        var scanner = new ViprScanner(Window.Text, Position, input.Limits);
        (int line, int counted) = (Window.FirstLine, 0);
        try
        {
            while (!scanner.AtEnd() && firstIndex + batch.Entries.Count < total)
            {
                (line, counted) = (line + Window.Text[counted..scanner.Position].Count((byte)'\n'), scanner.Position);
                ViprStepParser.Skip(ref scanner);
                if (scanner.Position - counted > input.Limits.MaxStepBytes)
                {
                    throw new ViprSyntaxException(
                        counted,
                        false,
                        ViprWindow.TooLong("a single step takes", input.Limits.MaxStepBytes)
                    );
                }

                int end = scanner.Position;
                if (!Window.IsLast && scanner.AtEnd())
                {
                    return batch;
                }

                batch.Entries.Add(new(counted, line) { End = Position = end });
            }

            batch.IsFinal = Window.IsLast || !scanner.AtEnd();
            IgnoredLine = scanner.AtEnd() ? null : Window.LineAt(scanner.Position);
            int given = ledger.Reliance.OnRow.Length;
            if (Window.IsLast && firstIndex + batch.Entries.Count is var count && count < total)
            {
                string cause = $"the file ends after {count - given} of the {total - given} steps that DER announces";
                throw new ViprSyntaxException(Window.Text.TrimEnd("\r\n"u8).Length, true, cause);
            }
        }
        catch (ViprSyntaxException fault)
        {
            batch.IsFinal = Window.IsLast || !fault.IsAtEnd;
            batch.Entries.AddRange(batch.IsFinal ? [new(0, 0) { Malformed = fault }] : []);
        }

        return batch;
    }

    /// <summary>Does the work on each entry that is well formed so far, and an errand beside it.</summary>
    private void InParts(
        Batch batch,
        Workers workers,
        Action errand,
        Action<ViprEntry, int, (ViprStepParser Parser, ViprRules Rules)> work
    )
    {
        int next = 0,
            size = 1 + (batch.Entries.Count / Parts / 8);
        workers.For(Math.Min(workers.Jobs, Parts), job =>
        {
            if (job == 0)
            {
                errand();
            }

            var tools = idleTools.TryPop(out var idle)
                ? idle
                : (new(ledger.Claim, input.Limits), new(ledger.Claim, ledger.Steps));
            for (int start; (start = Interlocked.Add(ref next, size) - size) < batch.Entries.Count;)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                for (int k = start; k < Math.Min(start + size, batch.Entries.Count) && batch.Entries[k].Malformed is null; k++)
                {
                    try
                    {
                        work(batch.Entries[k], batch.FirstIndex + k, tools);
                    }
                    catch (ViprSyntaxException fault)
                    {
                        batch.Entries[k].Malformed = fault;
                    }
                }
            }

            idleTools.Push(tools);
        });
    }

    private void Settle(Batch? batch)
    {
        if (batch?.Entries.Find(entry => entry.Malformed is not null) is { } malformed)
        {
            throw batch.Window.Malformed(malformed.Malformed!);
        }

        for (int k = 0; isChecking && k < batch?.Entries.Count; k++)
        {
            (ViprEntry entry, int index) = (batch.Entries[k], batch.FirstIndex + k);
            if (entry.Shortfall is { } shortfall)
            {
                List<int> cites = [.. entry.Cites];
                entry.Holds = ledger.CompleteWeak(entry.Step, shortfall, entry.LocalBounds, cites);
                entry.Cites = entry.Holds ? [.. cites] : [.. entry.Cites, .. entry.LocalBounds];
            }
            else if (entry.Step.Rule == ViprRule.Incomplete && assistant.Complete(View, index, [.. entry.Cites]) is { } terms)
            {
                entry.Cites = Array.ConvertAll(terms, term => term.Index);
                entry.Holds =
                    Array.TrueForAll(entry.Cites, cite => (uint)cite < index)
                    && new ViprRules(ledger.Claim, ledger.Steps).Combination(entry.Step, terms);
            }

            bool wasProved = ledger.IsProved;
            ledger.Settle(index, entry.Holds, entry.Cites);
            HasEarlyFault |= !wasProved && entry.Step.Is(ViprFindings.Faulty);
            entry.Step = new(entry.Step.Row, entry.Step.Rule, entry.Line) { Findings = entry.Step.Findings };
        }

        isChecking = isChecking && (batch is null || assistant.Settled(View, batch.Window.Text, batch.FirstIndex, [.. batch.Entries]));
        ledger.Steps.PackOlderThan(RecentWindows);
    }

    /// <summary>The steps of one window.</summary>
    private sealed record Batch(ViprWindow Window, int FirstIndex)
    {
        public List<ViprEntry> Entries { get; } = [];

        public bool IsFinal { get; set; }

        public Batch? Next { get; set; }
    }
}
