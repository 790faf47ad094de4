using ProofRecompiler.Saving.Files;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Files;

public sealed class TemporaryFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void No_sweep_takes_a_live_file_at_any_moment_of_its_life()
    {
        using var done = new CancellationTokenSource();
        var sweeper = new Thread(() =>
        {
            while (!done.IsCancellationRequested)
            {
                TemporaryFile.Sweep([folder["a.json"]], []);
            }
        });
        sweeper.Start();
        Action writeOften = () =>
        {
            for (int i = 0; i < 3000; i++)
            {
                using var file = TemporaryFile.Beside(folder["a.json"]);
                file.Stream.WriteByte(1);
                file.Rename(folder["a.json"]);
                File.Delete(folder["a.json"]);
            }
        };

        Exception? failure = Record.Exception(writeOften);
        done.Cancel();
        sweeper.Join();
        failure.Should().BeNull();
    }

    [Fact]
    public void The_next_run_clears_what_a_killed_one_left_of_its_output()
    {
        folder.Write(".out.json.0123456789ab.tmp", "half");
        folder.Write(".out.json.ba9876543210.tmp", "");
        folder.Write(".other.json.0123456789ab.tmp", "half");

        Tool.Succeed("convert", Repository.Sample("lemma.json"), "-o", folder["out.json"]);

        folder.Files.Should().Equal(".other.json.0123456789ab.tmp", "out.json");
    }
}
