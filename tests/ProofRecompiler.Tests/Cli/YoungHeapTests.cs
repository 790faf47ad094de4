using ProofRecompiler.Cli;

namespace ProofRecompiler.Tests.Cli;

public class YoungHeapTests
{
    [Theory]
    [InlineData(256, 0)]
    [InlineData(4096, 24)]
    public void The_first_collection_is_put_off_only_where_memory_is_plentiful(long megabytes, long expected)
    {
        long asked = 0;

        YoungHeap.Prepare(megabytes << 20, bytes =>
        {
            asked += bytes;
            return true;
        });

        asked.Should().Be(expected << 20);
    }
}
