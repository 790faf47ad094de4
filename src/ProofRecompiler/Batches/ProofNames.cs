using ProofRecompiler.Proofs;
using ProofRecompiler.Saving;

namespace ProofRecompiler.Batches;

/// <summary>The names of proofs and of models, in any letter case.</summary>
internal static class ProofNames
{
    public const string Endings = ".json or .vipr, packed (.gz, .zst, .xz, .bz2) or not";

    public static bool IsProof(string name) => OutputName.Of(name).Format is OutputFormat.Json or OutputFormat.Vipr;

    /// <summary>The name of an input's output. A packing that is read but not written becomes zstd.</summary>
    /// <param name="name">The input's.</param>
    /// <param name="ending">Takes the place of its ending; null to keep that.</param>
    public static string With(string name, string? ending) =>
        OutputName.Of(name) is var parts && ending is not null ? (IsProof(name) ? parts.Stem : name) + ending
        : parts.IsWritable ? name
        : name[..^parts.Packing.Length] + ".zst";

    /// <summary>The one model in a folder that has a proof's name: at the same place below it, or else at its top.</summary>
    /// <exception cref="BadInputException">There is none, or more than one.</exception>
    public static string ModelOf(string name, string folder)
    {
        string stem = OutputName.Of(name).Stem;
        foreach (string path in new[] { stem, Path.GetFileName(stem) }.Select(place => Path.Join(folder, place)))
        {
            string[] found = Directory.Exists(Path.GetDirectoryName(path))
                ?
                [
                    .. Directory
                        .EnumerateFiles(Path.GetDirectoryName(path)!)
                        .Where(file => IsModel(Path.GetFileName(file), Path.GetFileName(stem)))
                        .Order(StringComparer.Ordinal),
                ]
                : [];
            if (found.Length > 0)
            {
                return found.Length == 1
                    ? found[0]
                    : throw new BadInputException($"both {found[0]} and {found[1]} could be its model");
            }
        }

        throw new BadInputException($"{folder} has no model {Path.GetFileName(stem)}.mps, .lp or .opb, packed or not");
    }

    private static bool IsModel(string name, string stem) =>
        OutputName.Of(name) is { Format: null, Stem: var unpacked }
        && Path.GetExtension(unpacked).ToUpperInvariant() is ".MPS" or ".LP" or ".OPB"
        && Path.GetFileNameWithoutExtension(unpacked) == stem;
}
