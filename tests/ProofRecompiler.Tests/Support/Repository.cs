namespace ProofRecompiler.Tests.Support;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The start of a script that builds in a copy of the sources, in the folder "checkout".</summary>
    public static string EnterFreshCopy =>
        $"""
            export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false RunAnalyzers=false
            mkdir -p checkout
            tar -C '{Root}' --exclude=./artifacts --exclude=./.git -c . | tar -C checkout -x
            cd checkout; set -x
            """;

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    public static string Fixture(string name) => Path.Combine(Root, "tests", "ProofRecompiler.Tests", "Fixtures", name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ProofRecompiler.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
