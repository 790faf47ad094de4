namespace ProofRecompiler.Formats;

/// <summary>Unpacks one stream after another, as `cat a.xz b.xz` and parallel packers write them.</summary>
/// <param name="packed">The file.</param>
/// <param name="open">Unpacks one stream, and reads no byte past its end.</param>
internal sealed class JoinedStreams(InputStream packed, Func<Stream> open) : ForwardStream
{
    private Stream? current = open();
    private long count;

    public override bool CanRead => true;

    protected override long Passed => count;

    public override int Read(Span<byte> buffer)
    {
        while (current is not null && !buffer.IsEmpty)
        {
            if (current.Read(buffer) is > 0 and var read)
            {
                count += read;
                return read;
            }

            // Zero bytes may pad the streams.
            while (packed.Peek() == 0)
            {
                packed.ReadByte();
            }

            current = packed.Peek() < 0 ? null : open();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        current?.Dispose();
        base.Dispose(disposing);
    }
}
