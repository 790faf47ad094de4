using System.Runtime.InteropServices;
using ProofRecompiler.Checking;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>The steps that start in one part of a window: the unit of parallel work.</summary>
internal sealed class ViprChunk
{
    public List<Entry> Entries { get; } = [];

    /// <summary>What the entries cite, one after another.</summary>
    public List<int> Cites { get; } = [];

    /// <summary>Where the first step starts.</summary>
    public int Start { get; private set; }

    /// <summary>Where the first step that the chunk does not hold starts.</summary>
    public int End { get; private set; }

    /// <summary>The line ends between the two.</summary>
    public int Lines { get; private set; }

    /// <summary>Whether the step at <see cref="End"/> may run past the window.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>What is wrong with the step after the last entry, if anything.</summary>
    public ViprSyntaxException? Malformed { get; private set; }

    /// <summary>The constraint index of the first entry.</summary>
    public int FirstIndex { get; set; }

    /// <summary>The line that <see cref="Start"/> lies in.</summary>
    public int FirstLine { get; set; }

    /// <summary>
    /// Reads the statements of the steps that start from one offset up to another, taking the first for a step's start.
    /// </summary>
    public void ReadStatements(ViprWindow window, int from, int to, ViprStepParser parser, Limits limits)
    {
        var scanner = new ViprScanner(window.Text, from, limits);
        Entries.Clear();
        bool atEnd = scanner.AtEnd();

        // A comment may be cut off too, so the end of a window is never skipped to.
        Start = End = atEnd && !window.IsLast ? from : scanner.Position;
        (Lines, IsCutOff, Malformed) = (0, atEnd && !window.IsLast, null);
        try
        {
            while (!atEnd && End < to)
            {
                ViprStep step = parser.Statement(ref scanner, out int reason);
                atEnd = scanner.AtEnd();
                if (atEnd && !window.IsLast)
                {
                    IsCutOff = true;
                    return;
                }

                step.Line = Lines;
                Entries.Add(
                    new()
                    {
                        Step = step,
                        Start = End,
                        Reason = reason,
                        End = scanner.Position,
                    }
                );
                Lines += window.Text[End..scanner.Position].Count((byte)'\n');
                End = scanner.Position;
            }
        }
        catch (ViprSyntaxException fault)
        {
            IsCutOff = fault.IsAtEnd && !window.IsLast;
            Malformed = IsCutOff ? null : fault;
        }
    }

    /// <summary>Drops all but the first entries, and any fault after them.</summary>
    public void Truncate(int count)
    {
        (End, IsCutOff) = count < Entries.Count ? (Entries[count].Start, false) : (End, IsCutOff);
        Malformed = null;
        CollectionsMarshal.SetCount(Entries, count);
    }

    /// <summary>Reads each entry's reason, and checks it against the rows that it cites if there are rules to check by.</summary>
    public void ReadReasons(ViprWindow window, ViprStepParser parser, ViprRules? rules, Limits limits)
    {
        Cites.Clear();
        Span<Entry> entries = CollectionsMarshal.AsSpan(Entries);
        for (int k = 0; k < entries.Length; k++)
        {
            ref Entry entry = ref entries[k];
            var scanner = new ViprScanner(window.Text, entry.Reason, limits);
            int first = Cites.Count;
            try
            {
                entry.LocalBounds = parser.Reason(ref scanner, entry.Step.Rule, FirstIndex + k, Cites);
            }
            catch (ViprSyntaxException fault)
            {
                Truncate(k);
                Malformed = fault;
                return;
            }

            entry.CiteCount = Cites.Count - first;
            entry.Step.Line += FirstLine;
            entry.Fault = entry.Step.Rule switch
            {
                ViprRule.Linear or ViprRule.Round => rules?.Combination(entry.Step, parser.Terms),
                ViprRule.Weak => rules?.Weak(entry.Step, parser.Terms, out entry.Shortfall),
                ViprRule.Unsplit => rules?.Unsplit(entry.Step, CollectionsMarshal.AsSpan(Cites)[first..]),
                ViprRule.Solution => rules?.Solution(entry.Step),
                _ => null,
            };
        }
    }

    /// <summary>A step with its offsets in the window, and what is known of it before its turn in the ledger.</summary>
    internal struct Entry
    {
        public ViprStep Step;
        public int Start;
        public int Reason;
        public int End;

        /// <summary>How many of <see cref="Cites"/> are its own. The local bounds come first among them.</summary>
        public int CiteCount;
        public int LocalBounds;
        public string? Fault;
        public ViprShortfall? Shortfall;
    }
}
