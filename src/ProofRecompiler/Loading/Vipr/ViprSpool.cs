using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// The text of a certificate's steps, kept so that their multipliers can be read again. The start stays in memory, and the rest
/// goes to a nameless temporary file. Where that cannot be written, all of it stays in memory.
/// </summary>
/// <param name="folder">Where the file is made.</param>
/// <param name="mostInMemory">The bytes that are kept before there is a file.</param>
internal sealed class ViprSpool(string folder, long mostInMemory) : IDisposable
{
    private readonly List<long> starts = [];

    // One for each start; null for a part that lies in the file, at the offset of its start.
    private readonly List<byte[]?> parts = [];
    private FileStream? file;
    private bool isRefused;

    public ViprSpool()
        : this(Path.GetTempPath(), 16 << 20) { }

    /// <summary>The offset that the next part starts at.</summary>
    public long Length { get; private set; }

    public void Append(ReadOnlySpan<byte> part)
    {
        if (!part.IsEmpty)
        {
            bool isWritten = Length + part.Length > mostInMemory && !isRefused && TryWrite(part);
            starts.Add(Length);
            parts.Add(isWritten ? null : part.ToArray());
            Length += part.Length;
        }
    }

    /// <summary>Some text from within one part. Any thread may ask, once all parts are appended.</summary>
    /// <param name="offset">Where it starts.</param>
    /// <param name="length">Its length.</param>
    /// <param name="scratch">Holds the result if that comes from the file, and grows as needed.</param>
    public ReadOnlySpan<byte> Read(long offset, int length, ref byte[] scratch)
    {
        int part = starts.BinarySearch(offset) is var found && found >= 0 ? found : ~found - 1;
        if (parts[part] is { } kept)
        {
            return kept.AsSpan((int)(offset - starts[part]), length);
        }

        scratch = scratch.Length >= length ? scratch : new byte[Math.Min(2L * length, Array.MaxLength)];
        Fill(scratch.AsSpan(0, length), offset);
        return scratch.AsSpan(0, length);
    }

    public void Dispose() => file?.Dispose();

    private bool TryWrite(ReadOnlySpan<byte> text)
    {
        try
        {
            file ??= Create();
            RandomAccess.Write(file.SafeFileHandle, text, Length);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The output may need the room that the file has taken.
            for (int part = parts.IndexOf(null); part >= 0; part = parts.IndexOf(null, part))
            {
                Fill(parts[part] = new byte[(part + 1 < starts.Count ? starts[part + 1] : Length) - starts[part]], starts[part]);
            }

            Dispose();
            isRefused = true;
            return false;
        }
    }

    /// <summary>Makes a file that only its owner can read, and that goes with the process however that ends.</summary>
    private FileStream Create()
    {
        string path = Path.Combine(folder, Path.GetRandomFileName());
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var created = new FileStream(path, options);
        File.Delete(path);
        return created;
    }

    private void Fill(Span<byte> target, long offset)
    {
        try
        {
            while (!target.IsEmpty)
            {
                int count = RandomAccess.Read(file!.SafeFileHandle, target, offset);
                target = count > 0 ? target[count..] : throw new EndOfStreamException();
                offset += count;
            }
        }
        catch (IOException failure)
        {
            throw new BadInputException($"its temporary copy in {folder} cannot be read back: {failure.Message}", failure);
        }
    }
}
