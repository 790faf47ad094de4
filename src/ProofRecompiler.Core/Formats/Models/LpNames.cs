using System.Buffers;

namespace ProofRecompiler.Formats.Models;

/// <summary>The variables of an LP file, where a name and arithmetic can look alike: flow[a-b], new-york, 2nd, x/2.</summary>
internal sealed class LpNames(ModelBuilder model)
{
    private static readonly SearchValues<char> Operators = SearchValues.Create(" \t+-*^<>=:\\");
    private static readonly SearchValues<char> Lookalikes = SearchValues.Create("\u2212\u2013\u2014≤≥×·");

    /// <summary>For each variable, its first token if it has never stood apart from its neighbours.</summary>
    private readonly Dictionary<ModelVariable, LpToken> joined = [];
    private readonly List<(ModelVariable Variable, int Line)> listed = [];
    private readonly List<LpToken> constants = [];

    /// <summary>Whether the file has been seen to put a blank before a sign, or after a coefficient.</summary>
    private bool isSpaced;

    public ModelVariable InTerm(LpToken word)
    {
        isSpaced |= word.Before is [.., >= '0' and <= '9', ' '] || word.After is [' ', '+' or '-', ..];
        ModelVariable variable = Variable(word, out _);
        variable.HasTerm = true;
        return variable;
    }

    /// <summary>The variable of a bound, or of an entry in a list.</summary>
    public ModelVariable Listed(LpToken word)
    {
        ModelVariable variable = Variable(word, out bool isNew);
        if (isNew)
        {
            listed.Add((variable, word.Line));
        }

        return variable;
    }

    public void NoteConstant(LpToken number)
    {
        if (number.Text.ContainsAny('e', 'E'))
        {
            constants.Add(number);
        }
    }

    /// <summary>Gives the warnings that only the whole file can decide.</summary>
    public void Finish()
    {
        model.WarnOfUnused(listed);
        foreach (LpToken word in isSpaced ? joined.Values.OrderBy(word => word.Line) : Enumerable.Empty<LpToken>())
        {
            int start = word.Before.LastIndexOfAny(' ', '\t') + 1;
            int rest = word.After.IndexOfAny(' ', '\t') is >= 0 and var end ? end : word.After.Length;
            model.Warn(
                "is read as arithmetic, and not as one name, though the file has blanks between its terms elsewhere",
                word.Source.AsSpan(start..(word.Column + word.Length + rest)),
                word.Line
            );
        }

        foreach (LpToken number in constants.Where(number => model.Find(number.Text[number.Text.IndexOfAny('e', 'E')..]) != null))
        {
            model.Warn("is read as a constant, and not as a coefficient and a variable", number.Text, number.Line);
        }
    }

    private ModelVariable Variable(LpToken word, out bool isNew)
    {
        int count = model.Variables.Count;
        ModelVariable variable = model.FindOrAdd(word.Text);
        bool isJoined =
            word.After is ['+' or '-', not ' ', ..]
            || word.Before is [.., >= '0' and <= '9' or '.'] or [.., not (' ' or '\t' or ':' or '='), '+' or '-'];
        isNew = variable.Column == count;
        if (isNew)
        {
            Examine(variable.Name);
        }

        if (isNew && isJoined)
        {
            joined.Add(variable, word);
        }
        else if (!isJoined && joined.Count > 0)
        {
            joined.Remove(variable);
        }

        return variable;
    }

    private void Examine(ReadOnlySpan<char> name)
    {
        bool hasOperator = name.ContainsAny(Operators);
        if (Lookalikes.Contains(name[0]))
        {
            throw model.Error($"{Excerpt.Of(name.ToString())} could be a name or arithmetic; write signs as +, -, <= and >=");
        }

        if (hasOperator && name[0] is '(' or '{')
        {
            throw model.Error(
                $"{Excerpt.Of(name.ToString())} could be a name or a sum; LP format has no brackets, so multiply out"
            );
        }

        string? readings =
            hasOperator ? "is read as one name; SCIP and HiGHS refuse it, or take a sign within its brackets for arithmetic"
            : name.ContainsAny(Lookalikes) || IsQuotient(name) ? "is read as one name, and not as arithmetic"
            : name[^1] is ';' or ',' ? "is read as a name with its last character, and not as a name before a separator"
            : name.Count('(') != name.Count(')') ? "is read as a name with its bracket, and not as part of a sum in brackets"
            : null;
        if (readings is not null)
        {
            model.Warn(readings, name);
        }

        static bool IsQuotient(ReadOnlySpan<char> name) => name.TrimEnd("0123456789.") is [.., '/'];
    }
}
