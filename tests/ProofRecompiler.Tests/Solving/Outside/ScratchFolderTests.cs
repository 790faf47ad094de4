using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Solving.Outside;

public sealed class ScratchFolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [LinuxTheory]
    [InlineData("true", "certify $samples/workshop.lp -o out.vipr --scip /bin/true", "no such folder")]
    [InlineData("mkdir -m 555 temp", "certify $samples/workshop.lp -o out.vipr --scip /bin/true", "permission denied")]
    [InlineData("true", "convert $samples/lemma.json -o -", "no such folder")]
    [InlineData("mkdir temp; ulimit -f 1", "convert $samples/gomory-10.json -o -", "the file is too large")]
    public void A_temporary_folder_that_cannot_be_written_is_named(string setting, string command, string cause)
    {
        // Permissions bind root only once it has given up its capabilities. Unless told not to, the runtime needs a file of its
        // own.
        string asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-all --inh-caps=-all" : "";
        Processes
            .Bash(
                $"""
                samples='{Repository.Sample("")}'; {setting}
                DOTNET_EnableWriteXorExecute=0 TMPDIR=$PWD/temp {asUser} proof-recompiler {command}
                """,
                folder.Root
            )
            .ShouldExit(2)
            .Error.Should()
            .StartWith($"error: {folder["temp"]}: the temporary folder cannot be written: {cause}");
    }
}
