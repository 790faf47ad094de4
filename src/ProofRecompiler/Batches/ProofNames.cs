namespace ProofRecompiler.Batches;

/// <summary>The names of proof files.</summary>
internal static class ProofNames
{
    // In the order of the enum Ending.
    private static readonly string[] Endings = [".json", ".vipr", ".json.gz", ".vipr.gz"];

    public static bool IsProof(string name) => EndingOf(name) is not null;

    /// <summary>The name with its ending replaced, or added where it has none of ours.</summary>
    public static string With(string name, Ending? ending) =>
        ending is null ? name : name[..^(EndingOf(name)?.Length ?? 0)] + Endings[(int)ending];

    private static string? EndingOf(string name) =>
        Array.Find(Endings, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
