using System.Text;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats;

/// <summary>
/// One layer of an input. It shows its first bytes ahead of time, holds the limit on size, and turns the faults of the
/// layer below into messages. Short reads, such as an unpacker's, are buffered.
/// </summary>
internal sealed class InputStream : ForwardStream
{
    public const int HeadSize = 4096;

    private readonly byte[] ahead = new byte[HeadSize];
    private readonly Lazy<Stream> source;
    private readonly long maxBytes;
    private readonly string? packing;
    private ReadOnlyMemory<byte> head;
    private long count;

    /// <param name="below">The layer below.</param>
    /// <param name="maxBytes">The most that this one may give.</param>
    /// <param name="packing">What to unpack that layer from, if anything. It must then be one of these itself.</param>
    public InputStream(Stream below, long maxBytes, string? packing = null)
    {
        source = packing is null ? new(below) : new(() => Unpacker.Open(packing, (InputStream)below));
        (this.maxBytes, this.packing) = (maxBytes, packing);
        head =
            below.CanSeek && below.Length - below.Position > maxBytes
                ? throw TooLarge()
                : ahead.AsMemory(0, ReadAtLeast(ahead, HeadSize, throwOnEndOfStream: false));
    }

    /// <summary>What is still unread of the first <see cref="HeadSize"/> bytes.</summary>
    public ReadOnlySpan<byte> Head => head.Span;

    public override bool CanRead => true;

    protected override long Passed => count - head.Length;

    /// <summary>The next byte, which stays unread; −1 at the end.</summary>
    public int Peek()
    {
        head = head.IsEmpty ? ahead.AsMemory(0, Fetch(ahead)) : head;
        return head.IsEmpty ? -1 : Head[0];
    }

    public override int ReadByte()
    {
        byte next = 0;
        return Read(new Span<byte>(ref next)) == 0 ? -1 : next;
    }

    public override int Read(Span<byte> buffer)
    {
        // The constructor's reads go straight to their place in the buffer.
        head = head.IsEmpty && buffer.Length < HeadSize && !buffer.Overlaps(ahead) ? ahead.AsMemory(0, Fetch(ahead)) : head;
        int read = Math.Min(head.Length, buffer.Length);
        Head[..read].CopyTo(buffer);
        head = head[read..];
        return read > 0 || buffer.IsEmpty ? read : Fetch(buffer);
    }

    private int Fetch(Span<byte> buffer)
    {
        int read;
        try
        {
            count += read = source.Value.Read(buffer);
        }
        catch (Exception failure) when (failure is not (ProofException or OperationCanceledException or OutOfMemoryException))
        {
            // Each library has its own exceptions for damaged data.
            throw new BadInputException(
                packing is not null ? $"the {packing} data is truncated or damaged, after {count} unpacked bytes"
                    : failure is DecoderFallbackException
                        ? "the file starts as UTF-16 or UTF-32 but is not valid in that encoding; save it as UTF-8"
                    : $"cannot be read: {FileFault.Cause(failure)}",
                failure
            );
        }

        return count > maxBytes ? throw TooLarge() : read;
    }

    private BadInputException TooLarge() =>
        new($"the file holds more than {maxBytes} bytes once unpacked; raise the limit with --max-bytes");
}
