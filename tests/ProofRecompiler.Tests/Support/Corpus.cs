namespace ProofRecompiler.Tests.Support;

/// <summary>The optional corpus and its independent checkers: in ../shared, or where PROOF_RECOMPILER_SHARED says.</summary>
internal static class Corpus
{
    private static readonly string Shared = Environment.GetEnvironmentVariable("PROOF_RECOMPILER_SHARED")
        ?? Path.Combine(Repository.Root, "..", "shared");

    /// <summary>Why tests on the corpus are skipped, or null where it is there.</summary>
    public static string? SkipReason { get; } =
        Directory.Exists(Path.Combine(Shared, "corpus")) ? null : "The corpus is not there.";

    /// <summary>The full path of a name such as "json/slab-3.json".</summary>
    public static string File(string name) => Path.GetFullPath(Path.Combine(Shared, "corpus", name));

    /// <summary>The names, such as "json/slab-3.json", of a folder's files that match; none without the corpus.</summary>
    public static IEnumerable<string> Names(string folder, string pattern) =>
        SkipReason is not null
            ? []
            : Directory
                .EnumerateFiles(File(folder), pattern)
                .Select(path => $"{folder}/{Path.GetFileName(path)}")
                .Order(StringComparer.Ordinal);

    /// <summary>A folder's figures.tsv, by file name and column.</summary>
    public static Dictionary<string, Dictionary<string, string>> Figures(string folder)
    {
        string[][] rows = [.. System.IO.File.ReadLines(File($"{folder}/figures.tsv")).Select(line => line.Split('\t'))];
        return rows.Skip(1).ToDictionary(row => row[0], row => rows[0].Zip(row).ToDictionary());
    }

    public static RunResult CheckProof(params string[] arguments) => Oracle("check-proof", arguments);

    public static RunResult CheckVipr(params string[] arguments) => Oracle("check-vipr", arguments);

    private static RunResult Oracle(string tool, string[] arguments) =>
        Processes.Run("python3", [Path.Combine(Shared, "tools", tool), .. arguments]);
}

/// <summary>A fact that is skipped without the corpus.</summary>
internal sealed class CorpusFactAttribute : FactAttribute
{
    public CorpusFactAttribute() => Skip = Corpus.SkipReason;
}

/// <summary>A theory that is skipped without the corpus.</summary>
internal sealed class CorpusTheoryAttribute : TheoryAttribute
{
    public CorpusTheoryAttribute() => Skip = Corpus.SkipReason;
}
