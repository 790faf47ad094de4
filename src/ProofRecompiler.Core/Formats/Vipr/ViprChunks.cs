using System.Runtime.InteropServices;
using ProofRecompiler.Checking;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>
/// A window cut into chunks at line ends, on the guess that a step starts there. One instance serves window after window.
/// </summary>
internal sealed class ViprChunks
{
    public const int Most = 32;

    private readonly ViprChunk[] chunks = [.. Enumerable.Range(0, Most).Select(_ => new ViprChunk())];
    private readonly List<int> starts = [];
    private int endLine;

    public ViprWindow Window { get; private set; } = null!;

    /// <summary>How many chunks hold the steps that <see cref="AppendTo"/> took.</summary>
    public int Count { get; private set; }

    /// <summary>Where those steps end.</summary>
    public int End { get; private set; }

    public ViprChunk Last => chunks[Count - 1];

    public ViprChunk this[int i] => chunks[i];

    /// <summary>Turns to a window, in which a step starts at the position.</summary>
    public ViprChunks Cut(ViprWindow window, int position)
    {
        (Window, Count) = (window, 0);
        starts.Clear();
        starts.Add(position);
        int size = (window.Buffer.Length / Most) + 1;
        while (starts[^1] < window.Length - size && window.Text[(starts[^1] + size)..].IndexOf((byte)'\n') is >= 0 and var offset)
        {
            starts.Add(starts[^1] + size + offset + 1);
        }

        starts.Add(window.Length);
        return this;
    }

    /// <summary>Reads the stated rows of the i-th chunk, if there is one. Chunks may be read side by side.</summary>
    public void ReadStatements(int i, ViprStepParser parser, Limits limits)
    {
        if (i + 1 < starts.Count)
        {
            chunks[i].ReadStatements(Window, starts[i], starts[i + 1], parser, limits);
        }
    }

    /// <summary>Appends the window's whole steps, up to a total. A chunk whose guess was wrong is read again.</summary>
    public void AppendTo(List<ViprStep> steps, int total, ViprStepParser parser, Limits limits)
    {
        (int position, int line) = (starts[0], Window.LineAt(starts[0]));
        do
        {
            ViprChunk chunk = chunks[Count++];
            if (Count > 1 && chunk.Start != position)
            {
                chunk.ReadStatements(Window, position, starts[Count], parser, limits);
            }

            if (chunk.Entries.Count >= total - steps.Count)
            {
                chunk.Truncate(total - steps.Count);
            }

            (chunk.FirstIndex, chunk.FirstLine) = (steps.Count, line + Window.Text[position..chunk.Start].Count((byte)'\n'));
            foreach (ref readonly ViprChunk.Entry entry in CollectionsMarshal.AsSpan(chunk.Entries))
            {
                steps.Add(entry.Step);
            }

            (position, line) = (chunk.End, chunk.FirstLine + chunk.Lines);
        } while (!Last.IsCutOff && Last.Malformed is null && steps.Count < total && Count + 1 < starts.Count);
        (End, endLine) = (position, line);
    }

    /// <summary>The window that starts where those steps end.</summary>
    public ViprWindow NextWindow(Stream source, byte[]? spare) => Window.Next(source, End, endLine, spare);
}
