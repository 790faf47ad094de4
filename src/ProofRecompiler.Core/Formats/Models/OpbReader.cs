using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>Reads a linear model in OPB, the format of the pseudo-Boolean competitions. Every variable is 0 or 1, and ~x is 1 − x.</summary>
internal sealed partial class OpbReader(IEnumerable<string> lines, ModelBuilder model)
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\f\v\u00a0;*+-<>=:~");

    private readonly TermSum sum = new();
    private readonly IEnumerator<string> text = lines.GetEnumerator();
    private ReadOnlyMemory<char> rest;
    private ReadOnlyMemory<char> word;
    private (int Variables, int Constraints, int Line)? declared;

    /// <summary>Only OPB has comments that start with a star. A file without one could also be in lp_solve's format.</summary>
    private bool hasComment;

    /// <summary>The current word; empty at the end of the file.</summary>
    private ReadOnlySpan<char> Word => word.Span;

    public Model Read()
    {
        (Objective? objective, int rows) = (null, 0);
        Advance();
        if (!hasComment)
        {
            model.Warn(
                "the file is read as OPB, where each variable is 0 or 1; lp_solve, whose format looks alike, has no such limit"
            );
        }

        while (!Word.IsEmpty)
        {
            if (Word is [.., ':'] && LpSections.Named(Word[..^1]) is (LpSection.Minimize or LpSection.Maximize) and var sense)
            {
                Advance();
                (SparseVector costs, Fraction constant) = objective is null ? ReadSum() : throw model.SeveralObjectives();
                objective = new(sense == LpSection.Maximize, costs) { Constant = constant };
            }
            else
            {
                ReadRow();
                rows++;
            }

            _ = Word is ";" ? Advance() : throw Unexpected("a semicolon");
        }

        if (declared is var (variables, constraints, line) && (constraints != rows || variables < model.Variables.Count))
        {
            model.Warn(
                $"the file is read as it is, with {model.Variables.Count} variables and {rows} constraints, and not with the "
                    + $"{variables} and {constraints} of its header; it may be cut short or edited",
                line: line
            );
        }

        foreach (ModelVariable variable in model.Variables)
        {
            (variable.IsInteger, variable.Upper) = (true, 1);
        }

        return model.Finish(objective ?? new(false, SparseVector.Zero), objectiveName: null);
    }

    [GeneratedRegex(@"#variable=\s*([0-9]{1,9})\s+#constraint=\s*([0-9]{1,9})")]
    private static partial Regex Header();

    private static bool IsNumber(ReadOnlySpan<char> word) => word is [>= '0' and <= '9' or '.', ..];

    private static bool IsName(ReadOnlySpan<char> word) =>
        word is [var first, ..] and not [.., ':'] && (char.IsLetter(first) || first == '_');

    private static bool IsNumbered(ReadOnlySpan<char> name) =>
        name is ['x', _, ..] && !name[1..].ContainsAnyExceptInRange('0', '9');

    /// <summary>Moves to the next word, and returns the one that it leaves.</summary>
    private ReadOnlySpan<char> Advance()
    {
        ReadOnlySpan<char> left = Word;
        while ((rest = rest.TrimStart()).IsEmpty && text.MoveNext())
        {
            (model.Line, rest) = (model.Line + 1, text.Current.AsMemory().TrimStart());
            if (rest.Span is ['*', ..])
            {
                ReadComment(text.Current);
                rest = default;
            }
        }

        ReadOnlySpan<char> next = rest.Span;
        int length = next switch
        {
            [] => 0,
            ['<' or '>' or '=', ..] => next.IndexOfAnyExcept("<>=") is >= 0 and var end ? end : next.Length,
            _ when IsNumber(next) => LpScanner.NumberLength(next),
            _ => next.IndexOfAny(Separators) is >= 0 and var end ? Math.Max(1, next[end] == ':' ? end + 1 : end) : next.Length,
        };
        (word, rest) = (rest[..length], rest[length..]);
        return left;
    }

    private void ReadComment(string comment)
    {
        hasComment = true;
        if (declared is null && Header().Match(comment) is { Success: true, Groups: var counts })
        {
            declared = (Count(counts[1]), Count(counts[2]), model.Line);
        }

        static int Count(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    private int ReadSign() => Word is "+" or "-" && Advance() is "-" ? -1 : 1;

    private Fraction ReadNumber()
    {
        Fraction value = IsNumber(Word) ? model.Parse(Word) : throw Unexpected("a number");
        Advance();
        return value;
    }

    private void ReadRow()
    {
        string? name = Word is ['@', _, ..] ? model.Name(Advance()[1..]) : null;
        (SparseVector a, Fraction constant) = ReadSum();
        string sense = Word is ">=" or "<=" or "=" ? Advance().ToString() : throw Unexpected("a term, >=, <= or =");
        Fraction limit = (ReadSign() * ReadNumber()) - constant;
        model.AddRow(name, a, sense == "<=" ? default(Fraction?) : limit, sense == ">=" ? default(Fraction?) : limit);
    }

    private (SparseVector Direction, Fraction Constant) ReadSum()
    {
        Fraction constant = 0;
        while (Word is "+" or "-" || IsNumber(Word))
        {
            Fraction value = ReadSign() * ReadNumber();
            bool isProduct = Word is "*" && Advance() is "*";
            bool isNegated = Word is "~" && Advance() is "~";
            if (!isProduct && !isNegated && !IsName(Word))
            {
                // Without a sign after it, a number could also be a variable that has lost its x.
                constant += IsNumber(Word) ? throw Unexpected("a variable") : value;
                continue;
            }

            sum.Add(ReadVariable(), isNegated ? -value : value);
            constant += isNegated ? value : 0;
            if (hasComment && (Word is "~" or "*" || IsName(Word)))
            {
                throw model.Unsupported("a product of variables");
            }
        }

        return (sum.Take(), constant);
    }

    private ModelVariable ReadVariable()
    {
        if (!IsName(Word) || !(hasComment || IsNumbered(Word)))
        {
            throw Unexpected("a variable such as x1");
        }

        // The header declares x1 … xn, in that order, whether or not they are used.
        for (int j = 1, count = model.Variables.Count == 0 && IsNumbered(Word) ? declared?.Variables ?? 0 : 0; j <= count; j++)
        {
            model.FindOrAdd(FormattableString.Invariant($"x{j}"));
        }

        ModelVariable variable = model.FindOrAdd(Word);
        Advance();
        return variable;
    }

    private BadInputException Unexpected(string expected) =>
        Word switch
        {
            [] => model.Error($"expected {expected}, but the file ends; it may be cut short"),
            "soft:" or ['[', ..] => model.Error(
                "the model has soft constraints; state each as a row with a variable that has its cost"
            ),
            "==>" or "<==" or "<==>" => model.Unsupported("implications"),
            _ when !hasComment => model.Error(
                $"as OPB, the file needs {expected} in place of {Excerpt.Of(Word.ToString())}; if it is not OPB, {InputFile.LpSolve}"
            ),
            _ => model.Error($"expected {expected}, but found {Excerpt.Of(Word.ToString())}"),
        };
}
