using System.Globalization;
using System.Text;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Dimacs;

/// <summary>
/// Reads DIMACS CNF: the header <c>p cnf VARIABLES CLAUSES</c>, then clauses that each end in 0 and may span or share lines.
/// A word that starts with c begins a comment, and % ends the formula, as in SATLIB's files.
/// </summary>
internal sealed class DimacsReader
{
    private const int LongestWord = 40;

    private readonly TextReader text;
    private readonly StringBuilder word = new();
    private int next;
    private long line = 1;
    private long wordLine = 1;

    private DimacsReader(TextReader text) => (this.text, next) = (text, text.Read());

    /// <exception cref="BadInputException">The text is malformed, disagrees with its header, or is past a limit.</exception>
    public static CnfFormula Read(Stream stream, Limits limits, Workers workers)
    {
        using var text = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        return new DimacsReader(text).ReadFormula(limits, workers.Cancellation);
    }

    private CnfFormula ReadFormula(Limits limits, CancellationToken cancellation)
    {
        foreach (string expected in (string[])["p", "cnf"])
        {
            if (
                NextWord(allowComments: expected == "p") is var found
                && !expected.Equals(found, StringComparison.OrdinalIgnoreCase)
            )
            {
                throw Fault($"expected the header \"p cnf VARIABLES CLAUSES\" of a DIMACS formula, and found {Quoted(found)}");
            }
        }

        int variables = Count("variables", limits.MaxVariables, "--max-variables");
        int stated = Count("clauses", limits.MaxNodes, "--max-nodes");
        var clauses = new List<int[]>();
        var clause = new HashSet<int>();
        while (NextWord() is { } found and not "%")
        {
            cancellation.ThrowIfCancellationRequested();
            if (clauses.Count == stated)
            {
                throw Fault($"the header states {stated} clauses, and more follows them");
            }

            if (
                !int.TryParse(found, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int literal)
                || Math.Abs((long)literal) > variables
            )
            {
                throw Fault(
                    $"expected a literal from -{variables} to {variables} or the 0 that ends a clause, and found {Quoted(found)}"
                );
            }

            if (literal != 0)
            {
                clause.Add(literal);
                continue;
            }

            clauses.Add(Sorted(clause));
            clause = [];
        }

        // The last clause often lacks its 0.
        clauses.AddRange(clause.Count > 0 ? [Sorted(clause)] : []);
        return clauses.Count == stated
            ? new(variables, [.. clauses])
            : throw Fault($"the header states {stated} clauses, and the file ends after {clauses.Count}");
    }

    private static int[] Sorted(HashSet<int> clause) => [.. clause.OrderBy(entry => (Math.Abs(entry), entry))];

    private static string Quoted(string? found) =>
        found is null
            ? "the end of the file"
            : $"\"{string.Concat(found.Select(letter => char.IsControl(letter) ? '?' : letter))}\"";

    private int Count(string noun, int limit, string flag)
    {
        string? found = NextWord();
        if (found?.TrimStart('+') is not { Length: > 0 } digits || !digits.All(char.IsAsciiDigit))
        {
            throw Fault($"expected the number of {noun}, and found {Quoted(found)}");
        }

        return int.TryParse(digits, CultureInfo.InvariantCulture, out int count) && count <= limit
            ? count
            : throw Fault($"{digits} {noun} are past the limit of {limit}, which {flag} raises");
    }

    private string? NextWord(bool allowComments = true)
    {
        for (bool inComment = false; next >= 0; Advance())
        {
            inComment = next is not ('\n' or '\r') && (inComment || (allowComments && next is 'c' or 'C'));
            if (!inComment && !char.IsWhiteSpace((char)next))
            {
                break;
            }
        }

        wordLine = next < 0 ? wordLine : line;
        for (word.Clear(); next >= 0 && !char.IsWhiteSpace((char)next); Advance())
        {
            if (word.Append((char)next).Length > LongestWord)
            {
                throw Fault($"a word that starts with {Quoted(word.ToString())} is too long for DIMACS");
            }
        }

        return word.Length == 0 ? null : word.ToString();
    }

    private void Advance()
    {
        int last = next;
        next = text.Read();
        line += last == '\n' || (last == '\r' && next != '\n') ? 1 : 0;
    }

    private BadInputException Fault(string cause) => BadInputException.AtLine(wordLine, cause);
}
