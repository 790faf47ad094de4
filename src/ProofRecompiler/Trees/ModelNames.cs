using ProofRecompiler.Formats.Models;
using ProofRecompiler.Formats.Vipr;

namespace ProofRecompiler.Trees;

/// <summary>What becomes of the names of variables and rows in a model file, so that solvers read each as one name.</summary>
internal static class ModelNames
{
    public static string[] ForLp(IEnumerable<string> names) => UniqueNames.Of(names.Select(ForLp));

    public static string[] ForMps(IEnumerable<string> names) =>
        UniqueNames.Of(names.Select(name => (name is [] or ['*' or '$', ..] ? "_" : "") + Keeping(name, IsMpsSymbol)));

    private static string ForLp(string name)
    {
        string plain = name.Replace('[', '(').Replace(']', ')').TrimEnd(',');
        bool isBalanced = plain is not ['(', ..] && plain.Count('('.Equals) == plain.Count(')'.Equals);
        plain = Keeping(plain, symbol => "_.,#$%&!?@|~".Contains(symbol) || (isBalanced && symbol is '(' or ')'));
        bool isReserved =
            LpSections.Named(plain) is not null
            || plain.ToUpperInvariant() is "FREE" or "INF" or "INFINITY" or "NAN" or "SUBJECT" or "SUCH" or "LAZY" or "USER";
        return plain is [] or [>= '0' and <= '9' or '.', ..] ? $"_{plain}"
            : isReserved ? $"{plain}_"
            : plain;
    }

    /// <summary>Quotes would make a marker.</summary>
    private static bool IsMpsSymbol(char symbol) => symbol is > ' ' and <= '~' and not '\'';

    private static string Keeping(string name, Func<char, bool> isAllowedSymbol) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || isAllowedSymbol(letter) ? letter : '_'));
}
