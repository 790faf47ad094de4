using System.Text;
using ProofRecompiler.Formats.Vipr;

namespace ProofRecompiler.Trees;

/// <summary>What becomes of the names of variables and rows in a VIPR file.</summary>
internal static class ViprNames
{
    /// <summary>The words of the format, and SCIP's marker. Some checkers take them for that wherever they stand.</summary>
    public static HashSet<string> Keywords { get; } =
    [.. "VER VAR INT OBJ CON RTP SOL DER min max infeas range asm lin rnd uns sol weak incomplete global".Split(' ')];

    /// <summary>Names as distinct single words that no checker takes for a comment or a keyword.</summary>
    public static string[] Of(IEnumerable<string> names) =>
        UniqueNames.Of(
            names.Select(name =>
                name == "" || Keywords.Contains(name) ? name + "_"
                : !name.AsSpan().ContainsAnyExceptInRange('&', '~') ? name
                : string.Concat(
                    name.EnumerateRunes()
                        .Select(rune => Rune.IsWhiteSpace(rune) || Rune.IsControl(rune) || rune.Value == '%' ? new('_') : rune)
                )
            )
        );
}
