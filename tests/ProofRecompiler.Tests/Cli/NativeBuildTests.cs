using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Manual;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Cli;

[Trait("Speed", "Slow")]
public sealed partial class NativeBuildTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [NativeFact]
    public void The_native_build_gives_the_same_bytes_and_has_no_method_that_jumps_to_its_own_start()
    {
        Processes
            .Bash(
                $"""
                {Repository.EnterFreshCopy}
                StripSymbols=false {new Page("docs/performance.md").Blocks("sh", evenIfNotRun: true).First()}
                artifacts/native/proof-recompiler batch samples -o ../native
                proof-recompiler batch samples -o ../portable
                diff -r --exclude='.*' ../native ../portable
                {RefusalTests.CappedRun("artifacts/native/proof-recompiler")}
                objdump -d --no-show-raw-insn --no-addresses -j __managedcode artifacts/native/proof-recompiler >../code.txt
                """,
                folder.Root
            )
            .ShouldExit(0);

        string[] methods = File.ReadAllText(folder["code.txt"]).Split("\n\n");
        methods.Should().Contain(method => method.Contains("Limbs__Multiply>:", StringComparison.Ordinal));
        methods
            .Select(method => TailCallToItself().Match(method).Groups["name"].Value)
            .Where(name => name.Length > 0)
            .Should()
            .BeEmpty("a collection that stops a thread just before such a jump corrupts its stack");
    }

    [GeneratedRegex(@"\A(?<name><.*>):\n(?s:.*)\t(pop .*|add .*%rsp)\n\tjmp +\k<name>(\n|\z)")]
    private static partial Regex TailCallToItself();

    private sealed class NativeFactAttribute : FactAttribute
    {
        public NativeFactAttribute() =>
            Skip = PackageFactAttribute.SkipReason
                ?? LinuxFactAttribute.SkipReason
                ?? (RuntimeInformation.OSArchitecture == Architecture.X64 ? null : "This test reads x64 code.")
                ?? new ProgramFactAttribute("gcc").Skip;
    }
}
