using ProofRecompiler.Tests.Support;
using static ProofRecompiler.Tests.Support.Certificates;

namespace ProofRecompiler.Tests.Loading.Vipr;

public sealed class StepArchiveTests
{
    // The runtime's W^X mapping is a file too, and does not fit under ulimit -f. The limit lets the weak step through.
    [LinuxTheory]
    [InlineData("TMPDIR=$PWD/temp")]
    [InlineData("TMPDIR=$PWD/absent")]
    [InlineData("ulimit -f 14000; DOTNET_EnableWriteXorExecute=0 TMPDIR=$PWD/temp")]
    [Trait("Speed", "Slow")]
    public void A_large_certificate_gives_the_same_steps_whatever_room_the_temporary_folder_has(string setting)
    {
        using var folder = new TempFolder();
        string padding = string.Concat(Enumerable.Repeat($"% {new string('x', 1000)}\n", 3000));
        int steps = Sample.IndexOf("DER", StringComparison.Ordinal);
        folder.Write("in.vipr", Sample[..steps] + Sample[steps..].Replace("\n", "\n" + padding, StringComparison.Ordinal));

        Processes
            .Bash($"mkdir temp; {setting} DOTNET_EnableDiagnostics=0 proof-recompiler convert in.vipr -o out.vipr", folder.Root)
            .ShouldExit(0);

        new FileInfo(folder["in.vipr"]).Length.Should().BeGreaterThan(20_000_000);
        File.ReadAllText(folder["out.vipr"]).Should().Be(Rewrite(Sample, "convert").Text);
        folder.Files.Should().Equal("in.vipr", "out.vipr");
    }
}
