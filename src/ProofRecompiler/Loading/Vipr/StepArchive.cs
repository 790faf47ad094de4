using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// The reasons of a certificate's steps and what they cite, kept to be read again. The start stays in memory, and the rest goes to
/// a nameless temporary file. Where that cannot be written, all of it stays in memory. Once all is added, any thread may read.
/// </summary>
/// <param name="mostInMemory">The bytes that are kept before there is a file.</param>
internal sealed class StepArchive(long mostInMemory = 16 << 20) : IDisposable
{
    private readonly List<(Part Part, int Offset, int CiteBytes, int ReasonBytes)> places = [];
    private readonly List<Part> inFile = [];
    private byte[] spare = [];
    private FileStream? file;
    private long length;

    /// <summary>The multipliers found for incomplete steps, by index.</summary>
    public Dictionary<int, ViprTerm[]> Completions { get; } = [];

    /// <summary>Adds the steps of one window.</summary>
    public void Add(ReadOnlySpan<byte> text, List<ViprEntry> entries)
    {
        var part = new Part(length, entries.Sum(entry => (sizeof(int) * entry.Cites.Length) + entry.End - entry.Reason));
        byte[] bytes = spare.Length >= part.Length ? spare : GC.AllocateUninitializedArray<byte>(part.Length);
        int offset = 0;
        foreach (ViprEntry entry in entries)
        {
            ReadOnlySpan<byte> cites = MemoryMarshal.AsBytes(entry.Cites.AsSpan());
            places.Add((part, offset, cites.Length, entry.End - entry.Reason));
            cites.CopyTo(bytes.AsSpan(offset));
            text[entry.Reason..entry.End].CopyTo(bytes.AsSpan(offset + cites.Length));
            offset += cites.Length + entry.End - entry.Reason;
        }

        length += part.Length;
        (part.Bytes, spare) = length > mostInMemory && TryWrite(part, bytes) ? (null, bytes) : (bytes, Array.Empty<byte>());
    }

    /// <summary>Of the derived step at this position, counted from the first.</summary>
    public ReadOnlySpan<byte> ReasonOf(int position) =>
        Read(places[position].Part, places[position].Offset + places[position].CiteBytes, places[position].ReasonBytes);

    public int[] CitesOf(int position) =>
        [.. MemoryMarshal.Cast<byte, int>(Read(places[position].Part, places[position].Offset, places[position].CiteBytes))];

    public void Dispose() => file?.Dispose();

    /// <summary>Makes a file that only its owner can read, and that goes with the process however that ends.</summary>
    private static FileStream Create()
    {
        string path = Path.GetTempFileName();
        var created = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return created;
    }

    private bool TryWrite(Part part, byte[] bytes)
    {
        try
        {
            RandomAccess.Write((file ??= Create()).SafeFileHandle, bytes.AsSpan(0, part.Length), part.Start);
            inFile.Add(part);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The output may need the room that the file has taken.
            inFile.ForEach(written => written.Bytes = Read(written, 0, written.Length).ToArray());
            Dispose();
            mostInMemory = long.MaxValue;
            return false;
        }
    }

    private ReadOnlySpan<byte> Read(Part part, int offset, int count)
    {
        if (part.Bytes is { } kept)
        {
            return kept.AsSpan(offset, count);
        }

        try
        {
            byte[] bytes = GC.AllocateUninitializedArray<byte>(count);
            return RandomAccess.Read(file!.SafeFileHandle, bytes, part.Start + offset) == count ? bytes : throw new EndOfStreamException();
        }
        catch (IOException failure)
        {
            throw new BadInputException($"its temporary copy in {Path.GetTempPath()} cannot be read back: {failure.Message}", failure);
        }
    }

    /// <summary>The bytes of one window. Where they are null, they lie in the file from Start on.</summary>
    private sealed record Part(long Start, int Length)
    {
        public byte[]? Bytes { get; set; }
    }
}
