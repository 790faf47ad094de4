namespace ProofRecompiler.Formats.Models;

internal enum LpSection
{
    Minimize,
    Maximize,
    Rows,
    LazyRows,
    UserCuts,
    Bounds,
    Generals,
    Binaries,
    SemiContinuous,
    Sos,
    GeneralConstraints,
    End,
}

/// <summary>Tells the keywords of an LP file from variables of the same names, such as end, bin and st, by where they stand.</summary>
internal sealed class LpSections(LpScanner scanner, ModelBuilder model)
{
    private static readonly Dictionary<string, LpSection>.AlternateLookup<ReadOnlySpan<char>> Keywords = new (LpSection, string)[]
    {
        (LpSection.Minimize, "minimize,minimise,minimum,min"),
        (LpSection.Maximize, "maximize,maximise,maximum,max"),
        (LpSection.Rows, "subject to,such that,st,s.t.,st."),
        (LpSection.LazyRows, "lazy constraints"),
        (LpSection.UserCuts, "user cuts"),
        (LpSection.Bounds, "bounds,bound"),
        (LpSection.Generals, "generals,general,gen,integers,integer"),
        (LpSection.Binaries, "binaries,binary,bin"),
        (LpSection.SemiContinuous, "semi,semis,semi-continuous"),
        (LpSection.Sos, "sos"),
        (LpSection.GeneralConstraints, "general constraints,pwlobj"),
        (LpSection.End, "end"),
    }
        .SelectMany(entry => entry.Item2.Split(',').Select(spelling => (spelling, entry.Item1)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private bool hasHadBounds;
    private LpSection current;
    private LpToken heading;
    private bool isHeadingAlone;
    private bool hasIndentedEntry;

    public static LpSection? Named(ReadOnlySpan<char> word) => Keywords.TryGetValue(word, out LpSection named) ? named : null;

    /// <summary>Takes the keyword that comes next, if one does.</summary>
    public LpSection? Open()
    {
        if (KeywordAt(0) is not var (section, words))
        {
            return null;
        }

        (current, heading, hasIndentedEntry) = (section, scanner.Take(), false);
        hasHadBounds |= section == LpSection.Bounds;
        if (words == 2)
        {
            scanner.Take();
        }

        // Gurobi may put a level of laziness after the keyword.
        if (section == LpSection.LazyRows && scanner.Next is { Kind: LpKind.Number, IsFirst: false } && scanner.Peek(1).IsFirst)
        {
            scanner.Take();
        }

        isHeadingAlone = scanner.Next.IsFirst;
        return section;
    }

    /// <summary>Whether the section ends here, at a place where a term, a row or a bound could also start.</summary>
    public bool EndsBeforeTerm()
    {
        if (KeywordAt(0) is not var (section, words))
        {
            return scanner.Next.Kind == LpKind.EndOfFile;
        }

        (LpToken word, LpToken then) = (scanner.Next, scanner.Peek(1));
        bool isVariable = IsKnown(word);
        bool isObjective = current is LpSection.Minimize or LpSection.Maximize;
        bool couldOpen = section == LpSection.Bounds ? current != section : section == LpSection.Rows && isObjective;
        bool isTerm =
            then.Kind == LpKind.Sense
            || (then.Kind == LpKind.Sign && !then.IsFirst && (isVariable || !couldOpen || IsIndented(word)))
            || (then.Is("free") && !then.IsFirst && current == LpSection.Bounds && (isVariable || !IsKnown(then)))
            || (scanner.Last.Kind is LpKind.Label or LpKind.Number && !word.IsFirst && !IsAfterLimit())
            || (isObjective && KeywordAt(1) is (LpSection.Rows, _));
        return words == 2 || !isTerm;

        bool IsAfterLimit() => !isObjective && scanner.Last.Kind == LpKind.Number;
    }

    /// <summary>Whether the section ends here, in a list of names. There only the layout can tell.</summary>
    public bool EndsBeforeName()
    {
        LpToken word = scanner.Next;
        bool isEnd = KeywordAt(0) is var (section, words) ? OpensAmongNames(section, words) : word.Kind == LpKind.EndOfFile;
        hasIndentedEntry |= !isEnd && IsIndented(word);
        return isEnd;
    }

    private bool OpensAmongNames(LpSection section, int words)
    {
        (LpToken word, LpToken then) = (scanner.Next, scanner.Peek(words));
        bool isLast = section == LpSection.End && then.Kind == LpKind.EndOfFile;
        bool isLaidOutAsHeading = !heading.IsFirst || (word.IsFirst && !IsIndented(word) && (then.IsFirst || !isHeadingAlone));
        bool isSetOff = hasIndentedEntry || IsIndented(then);
        bool hasHeadingsCase = char.IsUpper(word.Text[0]) == char.IsUpper(heading.Text[0]);
        if (!IsKnown(word))
        {
            bool isPlain = isLast || words == 2 || (isLaidOutAsHeading ? isSetOff || hasHeadingsCase : !isHeadingAlone);
            return isPlain || Guess(opens: word.IsFirst);
        }

        bool isOver = section == current || (section == LpSection.Bounds && hasHadBounds);
        if (!isLaidOutAsHeading || isOver || section is LpSection.Minimize or LpSection.Maximize or LpSection.Rows)
        {
            return false;
        }

        return isLast || (isSetOff && heading.IsFirst) || Guess(opens: hasHeadingsCase && section != LpSection.End);
    }

    private bool Guess(bool opens)
    {
        model.Warn(
            opens ? "is read as a keyword, and not as a variable of that name" : "is read as a variable, and not as a keyword",
            scanner.Next.Text,
            scanner.Next.Line
        );
        return opens;
    }

    private bool IsKnown(LpToken word) => model.Find(word.Text) is not null;

    private bool IsIndented(LpToken token) => token.IsFirst && token.Column > heading.Column;

    private (LpSection Section, int Words)? KeywordAt(int ahead)
    {
        LpToken word = scanner.Peek(ahead);
        if (word.Kind != LpKind.Word)
        {
            return null;
        }

        bool mayBeOfTwo = word.Is("subject") || word.Is("such") || word.Is("lazy") || word.Is("user") || word.Is("general");
        if (mayBeOfTwo && scanner.Peek(ahead + 1) is { IsFirst: false } then && Named($"{word.Text} {then.Text}") is { } both)
        {
            return (both, 2);
        }

        return Named(word.Text) is { } section ? (section, 1) : null;
    }
}
