using System.Text;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats;

/// <summary>
/// One layer of an input. It shows its first bytes ahead of time, holds the limit on size, and turns the faults of the
/// layer below into messages. Past the first bytes, reads go straight into the caller's buffer.
/// </summary>
internal sealed class InputStream : ForwardStream
{
    public const int HeadSize = 4096;

    private readonly Stream source;
    private readonly long maxBytes;
    private ReadOnlyMemory<byte> head;
    private long count;

    public InputStream(Stream source, long maxBytes)
    {
        (this.source, this.maxBytes) = (source, maxBytes);
        if (source.CanSeek && source.Length - source.Position > maxBytes)
        {
            throw TooLarge();
        }

        var first = new byte[HeadSize];
        head = first.AsMemory(0, ReadAtLeast(first, HeadSize, throwOnEndOfStream: false));
    }

    /// <summary>What is still unread of the first <see cref="HeadSize"/> bytes.</summary>
    public ReadOnlySpan<byte> Head => head.Span;

    public override bool CanRead => true;

    protected override long Passed => count - head.Length;

    public override int Read(Span<byte> buffer)
    {
        int read = Math.Min(head.Length, buffer.Length);
        if (!head.IsEmpty)
        {
            Head[..read].CopyTo(buffer);
            head = head[read..];
            return read;
        }

        try
        {
            read = source.Read(buffer);
        }
        catch (InvalidDataException failure)
        {
            throw new BadInputException($"the gzip data is truncated or damaged, after {count} unpacked bytes", failure);
        }
        catch (DecoderFallbackException failure)
        {
            throw new BadInputException(
                "the file starts as UTF-16 or UTF-32 but is not valid in that encoding; save it as UTF-8",
                failure
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot be read: {FileFault.Cause(failure)}", failure);
        }

        count += read;
        return count > maxBytes ? throw TooLarge() : read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    private BadInputException TooLarge() =>
        new($"the file holds more than {maxBytes} bytes once unpacked; raise the limit with --max-bytes");
}
