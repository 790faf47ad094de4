using System.Security.Cryptography;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading;

/// <summary>Passes a stream's bytes on, and meanwhile hashes them, tells what share is read, and stops when the work does.</summary>
internal sealed class WatchedStream(Stream source, bool hashes, Workers workers) : ForwardStream
{
    private readonly IncrementalHash? hash = hashes ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    private readonly long length = source.CanSeek ? source.Length - source.Position : 0;
    private long count;

    public override bool CanRead => true;

    /// <summary>Only so that a file past the limit on size is refused unread.</summary>
    public override bool CanSeek => length > 0;

    public override long Length => length;

    protected override long Passed => count;

    public override int Read(Span<byte> buffer)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        int read = source.Read(buffer);
        hash?.AppendData(buffer[..read]);
        count += read;
        workers.Share?.Invoke(length > 0 ? (double)count / length : double.NaN);
        return read;
    }

    /// <summary>The SHA-256 of all the stream's bytes, or null if it was not asked for.</summary>
    public string? Finish()
    {
        CopyTo(Null);
        return hash is null ? null : Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
            hash?.Dispose();
        }

        base.Dispose(disposing);
    }
}
