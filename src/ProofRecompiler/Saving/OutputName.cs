namespace ProofRecompiler.Saving;

/// <summary>The formats that a proof can be written in.</summary>
internal enum OutputFormat
{
    Json,
    Vipr,
    Lean,
}

/// <summary>What a file's name says of its content.</summary>
/// <param name="Stem">The name without the endings that follow.</param>
/// <param name="Format">Null where the ending is none of a proof.</param>
/// <param name="Packing">".gz", ".zst", ".xz", ".bz2" or empty, in lower case.</param>
internal sealed record OutputName(string Stem, OutputFormat? Format, string Packing)
{
    /// <summary>Whether this program can write the packing.</summary>
    public bool IsWritable => Packing is "" or ".gz" or ".zst";

    public static OutputName Of(string name)
    {
        string packing = Path.GetExtension(name).ToLowerInvariant() is (".gz" or ".zst" or ".xz" or ".bz2") and var ending
            ? ending
            : "";
        string rest = name[..^packing.Length];
        OutputFormat? format = Path.GetExtension(rest).ToUpperInvariant() switch
        {
            ".JSON" => OutputFormat.Json,
            ".VIPR" => OutputFormat.Vipr,
            ".LEAN" => OutputFormat.Lean,
            _ => null,
        };
        return new(format is null ? rest : rest[..^".json".Length], format, packing);
    }
}
