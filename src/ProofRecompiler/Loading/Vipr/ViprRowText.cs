using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Vipr;

internal static class ViprRowText
{
    public static string ToText(this ViprRow row, string[] names) =>
        $"{RowText.Of(row.Left.Reduced(), names)} {(row.Sense == 0 ? "=" : row.Sense < 0 ? "<=" : ">=")} {RowText.Number(row.Rhs)}";
}
