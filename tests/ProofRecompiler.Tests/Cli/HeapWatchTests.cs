using ProofRecompiler.Cli;
using ProofRecompiler.Formats;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Cli;

public class HeapWatchTests
{
    private const long Megabyte = 1_000_000;

    [Theory]
    [InlineData(150, new[] { 100 }, 0)]
    [InlineData(300, new[] { 400 }, 0)]
    [InlineData(900, new[] { 200, 160 }, 1)]
    [InlineData(900, new[] { 200, 180 }, 2)]
    public void It_collects_only_for_a_large_text_and_a_heap_that_has_grown(long text, int[] heaps, int expected)
    {
        (long heap, int collections) = (0, 0);
        using var watch = new HeapWatch(() => heap, () => (heap, collections) = (100 * Megabyte, collections + 1));

        foreach (int size in heaps)
        {
            heap = size * Megabyte;
            watch.Note(text * Megabyte);
        }

        collections.Should().Be(expected);
    }

    [Fact]
    public void Loading_a_certificate_tells_how_many_bytes_of_steps_are_checked()
    {
        string path = Repository.Sample("solver.vipr"),
            text = File.ReadAllText(path);
        long heard = 0;
        var workers = new Workers(1) { CheckedBytes = bytes => heard = bytes };
        using var loader = new ProofLoader(new(), workers);

        new Source(path).Read(new Limits(), workers, input => loader.Load(input.File));

        heard.Should().BeInRange(text.Length - text.IndexOf("DER", StringComparison.Ordinal) - 10, text.Length);
    }
}
