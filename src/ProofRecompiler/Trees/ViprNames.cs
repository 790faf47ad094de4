using System.Text;
using ProofRecompiler.Formats.Vipr;

namespace ProofRecompiler.Trees;

/// <summary>What becomes of the names of variables and rows in a VIPR file.</summary>
internal static class ViprNames
{
    /// <summary>Names as distinct single words that no checker takes for a comment or for SCIP's marker.</summary>
    public static string[] Of(IEnumerable<string> names) =>
        UniqueNames.Of(
            names.Select(name =>
                name is "" or "global" ? name + "_"
                : !name.AsSpan().ContainsAnyExceptInRange('&', '~') ? name
                : string.Concat(
                    name.EnumerateRunes()
                        .Select(rune => Rune.IsWhiteSpace(rune) || Rune.IsControl(rune) || rune.Value == '%' ? new('_') : rune)
                )
            )
        );
}
