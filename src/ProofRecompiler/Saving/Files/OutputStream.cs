using ProofRecompiler.Formats;

namespace ProofRecompiler.Saving.Files;

/// <summary>
/// Counts what passes on to a stream that it does not own, and reports every refusal as an <see cref="IOException"/>.
/// </summary>
internal sealed class OutputStream(Stream target) : ForwardStream
{
    private long count;

    public override bool CanRead => false;

    protected override long Passed => count;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            target.Write(buffer);
            count += buffer.Length;
        }
        catch (ArgumentOutOfRangeException failure)
        {
            // This is how .NET reports EFBIG.
            throw new IOException("The file is too large for its file system or its quota.", failure);
        }
    }
}
