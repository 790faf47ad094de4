using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>How to read a certificate.</summary>
internal sealed record ViprReadOptions(Limits Limits)
{
    /// <summary>Proposes multipliers for incomplete steps, which are faults without it.</summary>
    public ViprCompleter? Completer { get; init; }

    /// <summary>Takes the text of the steps. With it each step also keeps what it cites.</summary>
    public ViprSpool? Spool { get; init; }

    /// <summary>Whether a step that does not follow is listed, and not refused.</summary>
    public bool ListsFaults { get; init; }

    /// <summary>The bytes read at a time, after a smaller start. No result depends on it.</summary>
    public int WindowSize { get; init; } = 1 << 22;
}

/// <summary>A step that does not follow by its reason.</summary>
/// <param name="Index">Its constraint index.</param>
/// <param name="Place">Its label and line.</param>
/// <param name="Cause">What it states, and what its reason gives.</param>
internal sealed record ViprFault(int Index, string Place, string Cause);

/// <summary>A checked certificate. It proves its claim if there are no faults.</summary>
/// <param name="Ledger">The claim and the steps.</param>
/// <param name="Faults">Those before the claim is proved, where the options allow any.</param>
/// <param name="Warnings">What is wrong after it is proved.</param>
internal sealed record ViprCertificate(ViprLedger Ledger, IReadOnlyList<ViprFault> Faults, IReadOnlyList<string> Warnings);

/// <summary>
/// Reads and checks a VIPR certificate a window at a time. All cores read the stated rows of a window's chunks, and then
/// their reasons; the ledger takes the steps in order.
/// </summary>
internal sealed class ViprReader
{
    private const string MendHint = "If the claim is true, recompile --mend can derive what is missing afresh";

    private readonly Stream source;
    private readonly ViprReadOptions options;
    private readonly Workers workers;
    private readonly ViprLedger ledger;
    private readonly int total;
    private readonly ConcurrentQueue<(ViprStepParser Parser, ViprRules Rules)> idleTools = [];
    private readonly List<ViprFault> faults = [];
    private readonly List<string> warnings = [];
    private int lateFaults;

    // Once the certificate is refused, the rest is only parsed: a malformed file has its own exit code.
    private volatile string? refusal;

    private ViprReader(Stream source, ViprReadOptions options, Workers workers, ViprHeader header)
    {
        (this.source, this.options, this.workers) = (source, options, workers);
        ledger = new(header.Claim, header.Given, options.Completer, keepsCites: options.Spool is not null);
        total = header.Given.Count + header.StepCount;
        refusal = header.Claim.Fault;
    }

    /// <exception cref="BadInputException">The file is malformed or past a limit.</exception>
    /// <exception cref="InvalidProofException">It does not prove its claim.</exception>
    public static ViprCertificate Read(Stream source, ViprReadOptions options, Workers workers)
    {
        (ViprHeader header, ViprWindow window) = ReadHeader(source, options);
        var reader = new ViprReader(source, options, workers, header);
        reader.ReadSteps(window, header.End);
        return reader.Conclude();
    }

    /// <summary>Reads the sections before DER, and no step.</summary>
    public static (ViprHeader Header, ViprWindow Window) ReadHeader(Stream source, ViprReadOptions options)
    {
        for (var window = ViprWindow.First(source, options.WindowSize); ; window = window.Next(source, 0, 1, null))
        {
            try
            {
                return (ViprHeader.Parse(window.Text, options.Limits), window);
            }
            catch (ViprSyntaxException fault)
            {
                if (window.IsLast || !fault.IsAtEnd)
                {
                    throw window.Malformed(fault);
                }
            }
        }
    }

    private void ReadSteps(ViprWindow window, int position)
    {
        (ViprChunks current, ViprChunks ahead) = (new(), new());
        current.Cut(window, position);
        workers.For(ViprChunks.Most, i => WithTools((parser, _) => current.ReadStatements(i, parser, options.Limits)));
        for (byte[]? spare = null; ; (current, ahead) = (ahead, current))
        {
            WithTools((parser, _) => current.AppendTo(ledger.Steps, total, parser, options.Limits));
            if (
                current.Window.IsLast
                || (ledger.Steps.Count == total && !current.Last.IsCutOff)
                || current.Last.Malformed is not null
            )
            {
                ReadReasons(current, null);
                CheckEnd(current.Window, current.End);
                return;
            }

            spare = ReadReasons(current, new(() => ahead.Cut(current.NextWindow(source, spare), 0)));
        }
    }

    /// <summary>
    /// Checks one window's reasons, and meanwhile fetches the next window and reads its statements. Whoever finishes a chunk
    /// of reasons settles those that are next in order, unless another thread is already at it.
    /// </summary>
    /// <returns>The window's buffer, if nothing needs it any more.</returns>
    private byte[]? ReadReasons(ViprChunks chunks, Lazy<ViprChunks>? next)
    {
        long offset = options.Spool?.Length ?? 0;
        bool isFree = true;
        var isRead = new bool[chunks.Count];
        int settled = 0,
            isSettling = 0;
        workers.For(1 + chunks.Count + (next is null ? 0 : ViprChunks.Most), task =>
        {
            if (task == 0)
            {
                _ = next?.Value;
                isFree = options.Spool?.Append(chunks.Window.Buffer, chunks.End) ?? true;
            }
            else if (task <= chunks.Count)
            {
                ReadChunk(task - 1);
            }
            else
            {
                WithTools((parser, _) => next!.Value.ReadStatements(task - chunks.Count - 1, parser, options.Limits));
            }
        });
        SettleInOrder();
        return isFree ? chunks.Window.Buffer : null;

        void ReadChunk(int i)
        {
            WithTools(
                (parser, rules) => chunks[i].ReadReasons(chunks.Window, parser, refusal is null ? rules : null, options.Limits)
            );
            Volatile.Write(ref isRead[i], true);
            if (Interlocked.Exchange(ref isSettling, 1) == 0)
            {
                // A failure leaves the flag set, so that no chunk is settled twice.
                SettleInOrder();
                Volatile.Write(ref isSettling, 0);
            }
        }

        void SettleInOrder()
        {
            for (; settled < chunks.Count && Volatile.Read(ref isRead[settled]); settled++)
            {
                Settle(chunks.Window, offset, chunks[settled]);
            }
        }
    }

    private void Settle(ViprWindow window, long offset, ViprChunk chunk)
    {
        ReadOnlySpan<int> cites = CollectionsMarshal.AsSpan(chunk.Cites);
        for (int k = 0; k < chunk.Entries.Count && refusal is null; k++)
        {
            ViprChunk.Entry entry = chunk.Entries[k];
            bool wasProved = ledger.IsProved;
            string? cause = ledger.Settle(
                chunk.FirstIndex + k,
                cites[entry.LocalBounds..entry.CiteCount],
                entry.Fault,
                entry.Shortfall,
                cites[..entry.LocalBounds]
            );
            cites = cites[entry.CiteCount..];
            (entry.Step.TextOffset, entry.Step.TextLength) = (offset + entry.Reason, entry.End - entry.Reason);
            if (cause is not null)
            {
                string label = ViprStepParser.Label(window.Text[entry.Start..], options.Limits);
                Note(new(chunk.FirstIndex + k, $"step {Excerpt.Short(label)} (line {entry.Step.Line})", cause), wasProved);
            }
        }

        if (chunk.Malformed is { } fault)
        {
            throw window.Malformed(fault);
        }
    }

    private void Note(ViprFault fault, bool wasProved)
    {
        if (wasProved)
        {
            if (lateFaults++ == 0)
            {
                warnings.Add($"{fault.Place} does not follow, but the claim is proved without it: {fault.Cause}");
            }
        }
        else if (options.ListsFaults)
        {
            faults.Add(fault);
        }
        else
        {
            refusal = $"{fault.Place} does not follow: {fault.Cause}. {MendHint}";
        }
    }

    private void CheckEnd(ViprWindow window, int position)
    {
        int given = ledger.Claim.Problem.Constraints.Length;
        if (ledger.Steps.Count < total)
        {
            throw new BadInputException(
                $"line {window.LineAt(window.Text.TrimEnd("\r\n"u8).Length)}: "
                    + $"the file ends after {ledger.Steps.Count - given} of the {total - given} steps that DER announces"
            );
        }

        var scanner = new ViprScanner(window.Text, position, options.Limits);
        if (!scanner.AtEnd())
        {
            int line = window.LineAt(scanner.Position);
            warnings.Add($"line {line}: the text after the {total - given} steps that DER announces is ignored");
        }
    }

    private ViprCertificate Conclude()
    {
        if (refusal is null && options.ListsFaults && ledger is { Proving: < 0, Conditional: >= 0 })
        {
            faults.AddRange(
                ledger
                    .DoubtOpenAssumptions()
                    .Select(index => new ViprFault(
                        index,
                        $"the assumption of line {ledger.Steps[index].Line}",
                        $"no uns step discharges {ledger.Steps[index].Row.ToText(ledger.Claim.Problem.Variables)}"
                    ))
            );
        }

        if (refusal is not null || (ledger.Proving < 0 && !ledger.IsProved))
        {
            throw new InvalidProofException(refusal ?? WhyUnproved());
        }

        if (lateFaults > 1)
        {
            warnings.Add($"{lateFaults - 1} more steps after the claim is proved do not follow");
        }

        return new(ledger, faults, warnings);
    }

    private string WhyUnproved()
    {
        string[] names = ledger.Claim.Problem.Variables;
        string goal = ledger.Claim.Problem.Claim is Claim.Infeasible
            ? "a contradiction"
            : $"the claim {ledger.Claim.Goal!.Value.ToText(names)}";
        if (ledger.Conditional < 0)
        {
            return $"DER: no step derives {goal}";
        }

        List<int> open = [];
        ViprStep step = ledger.Steps[ledger.Conditional];
        step.Assumptions!.CopyTo(open);
        ViprStep assumption = ledger.Steps[open[0]];
        return $"line {step.Line}: {goal} is derived only under the assumption {assumption.Row.ToText(names)} "
            + $"of line {assumption.Line}{(open.Count > 1 ? $" and {open.Count - 1} more" : "")}, "
            + $"which no uns step discharges. {MendHint}";
    }

    private void WithTools(Action<ViprStepParser, ViprRules> work)
    {
        if (!idleTools.TryDequeue(out var tools))
        {
            tools = (new(ledger.Claim, options.Limits), new(ledger.Claim, ledger.Steps));
        }

        work(tools.Parser, tools.Rules);
        idleTools.Enqueue(tools);
    }
}
