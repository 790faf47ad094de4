namespace ProofRecompiler.Formats;

/// <summary>A stream that cannot seek, and that either reads or writes spans.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanWrite => !CanRead;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Passed;
        set => throw new NotSupportedException();
    }

    /// <summary>The bytes read or written so far.</summary>
    protected abstract long Passed { get; }

    public override int Read(byte[] buffer, int offset, int count) =>
        CanRead ? Read(buffer.AsSpan(offset, count)) : throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) =>
        Write(CanWrite ? buffer.AsSpan(offset, count) : throw new NotSupportedException());

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
