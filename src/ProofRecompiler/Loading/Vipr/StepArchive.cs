using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Vipr;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>The reasons of a certificate's steps and what they cite, kept out of memory to be read again.</summary>
internal sealed class StepArchive(ViprSpool spool) : IDisposable
{
    private readonly List<(long Text, long Cites, int TextLength, int CiteCount)> places = [];
    private readonly List<int> cites = [];

    public StepArchive()
        : this(new()) { }

    /// <summary>The multipliers found for incomplete steps, by index.</summary>
    public Dictionary<int, ViprTerm[]> Completions { get; } = [];

    public void Add(ViprWindow window, List<ViprEntry> entries)
    {
        ReadOnlySpan<byte> text = entries.Count == 0 ? [] : window.Text[..entries[^1].End];
        cites.Clear();
        foreach (ViprEntry entry in entries)
        {
            long citesAt = spool.Length + text.Length + ((long)sizeof(int) * cites.Count);
            places.Add((spool.Length + entry.Reason, citesAt, entry.End - entry.Reason, entry.Cites.Length));
            cites.AddRange(entry.Cites);
        }

        spool.Append(text);
        spool.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(cites)));
    }

    /// <summary>Of the derived step at this position, counted from the first.</summary>
    public int LengthOf(int position) => places[position].TextLength;

    public ReadOnlySpan<byte> ReasonOf(int position, ref byte[] scratch) =>
        spool.Read(places[position].Text, places[position].TextLength, ref scratch);

    public int[] CitesOf(int position, ref byte[] scratch) =>
        places[position] is { CiteCount: > 0 } place
            ? [.. MemoryMarshal.Cast<byte, int>(spool.Read(place.Cites, sizeof(int) * place.CiteCount, ref scratch))]
            : [];

    public void Dispose() => spool.Dispose();
}
