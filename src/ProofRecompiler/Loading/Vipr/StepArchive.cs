using System.Buffers;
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
    private readonly ArrayBufferWriter<byte> pending = new();
    private FileStream? file;
    private long length;

    /// <summary>The multipliers found for incomplete steps, by index.</summary>
    public Dictionary<int, ViprTerm[]> Completions { get; } = [];

    /// <summary>Adds the steps of one window.</summary>
    public void Add(ReadOnlySpan<byte> text, List<ViprEntry> entries)
    {
        var part = new Part(length);
        pending.ResetWrittenCount();
        foreach (ViprEntry entry in entries)
        {
            places.Add((part, pending.WrittenCount, sizeof(int) * entry.Cites.Length, entry.End - entry.Reason));
            pending.Write(MemoryMarshal.AsBytes(entry.Cites.AsSpan()));
            pending.Write(text[entry.Reason..entry.End]);
        }

        length += part.Length = pending.WrittenCount;
        part.Bytes = length > mostInMemory && TryWrite(part) ? null : pending.WrittenSpan.ToArray();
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

    private bool TryWrite(Part part)
    {
        try
        {
            RandomAccess.Write((file ??= Create()).SafeFileHandle, pending.WrittenSpan, part.Start);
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
    private sealed record Part(long Start)
    {
        public int Length { get; set; }

        public byte[]? Bytes { get; set; }
    }
}
