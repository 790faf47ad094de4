using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>Reads MPS, with fields between blanks; failing that in fixed columns, where names may hold blanks.</summary>
internal sealed class MpsReader(ModelBuilder model, bool isFixed)
{
    private static readonly Range[] FixedFields = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

    private readonly Dictionary<string, MpsRow> rows = [];
    private readonly Dictionary<string, string> firstSets = [];
    private readonly HashSet<string> sections = [];
    private readonly HashSet<ModelVariable> marked = [];
    private readonly Range[] fields = new Range[7];
    private string section = "";
    private string line = "";
    private int count;
    private bool maximize;
    private bool isInsideMarkers;
    private string? objectiveName;
    private MpsRow? objective;

    public static Model Read(IEnumerable<string> lines, Func<ModelBuilder> newModel)
    {
        (ModelBuilder free, ModelBuilder inColumns) = (newModel(), newModel());
        try
        {
            return new MpsReader(free, isFixed: false).Read(lines);
        }
        catch (BadInputException first)
        {
            try
            {
                return new MpsReader(inColumns, isFixed: true).Read(lines);
            }
            catch (BadInputException) when (inColumns.Line <= free.Line)
            {
                throw first;
            }
        }
    }

    private ReadOnlySpan<char> Field(int i) => line.AsSpan()[fields[i]];

    private string Keyword(int i) => Field(i).ToString().ToUpperInvariant();

    private Model Read(IEnumerable<string> lines)
    {
        foreach (string next in lines.TakeWhile(_ => section != "ENDATA"))
        {
            (model.Line, line) = (model.Line + 1, next);
            count = line.AsSpan().SplitAny(fields, ReadOnlySpan<char>.Empty, StringSplitOptions.RemoveEmptyEntries);
            if (count > 0 && !IsComment() && (char.IsWhiteSpace(line[0]) || !TryOpenSection()))
            {
                ReadData();
            }
        }

        return section == "ENDATA" ? Finish() : throw model.Error("the file ends without ENDATA; it may be cut short");
    }

    /// <summary>A name may start with a star too, as *RHS* does, so an indented line that names a row is data.</summary>
    private bool IsComment() =>
        Field(0)[0] == '*'
        && (
            line[0] == '*'
            || section is not ("COLUMNS" or "RHS" or "RANGES")
            || !(isFixed || Enumerable.Range(0, count).Any(i => FindRow(i) is not null))
        );

    private bool TryOpenSection()
    {
        switch (Keyword(0))
        {
            case "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "CSECTION":
                throw model.Unsupported($"a quadratic part ({Keyword(0)})");
            case "SOS" or "SETS":
                throw model.Unsupported("SOS constraints");
            case "INDICATORS":
                throw model.Unsupported("indicator constraints");
            case "NAME" when section != "COLUMNS":
            case "OBJSENSE" or "OBJSENS" or "OBJNAME" when count <= 2:
            case "ROWS" or "COLUMNS" or "RHS" or "RANGES" or "BOUNDS" or "ENDATA" when count == 1:
                section = sections.Add(Keyword(0)) ? Keyword(0) : throw model.Error($"the section {Keyword(0)} comes twice");
                if (count == 2 && section != "NAME")
                {
                    ReadHeader(1);
                }

                return true;
            default:
                return count > 1 || section.StartsWith("OBJ", StringComparison.Ordinal)
                    ? false
                    : throw model.Error($"the section {Excerpt.Of(Keyword(0))} is not one of a linear model");
        }
    }

    private void ReadHeader(int field)
    {
        if (section == "OBJNAME")
        {
            objectiveName = rows.Count == 0 ? model.Name(Field(field)) : throw model.Error("OBJNAME must come before ROWS");
            return;
        }

        maximize =
            Keyword(field) is "MAX" or "MAXIMIZE" or "MAXIMISE"
            || (
                Keyword(field) is "MIN" or "MINIMIZE" or "MINIMISE"
                    ? false
                    : throw model.Error("expected MAX or MIN after OBJSENSE")
            );
        if (maximize && field == 1 && Keyword(field) != "MAX")
        {
            model.Warn("OBJSENSE MAXIMIZE on one line is read as a maximum, as SCIP reads it; HiGHS minimizes");
        }

        if (!Field(field).SequenceEqual(Keyword(field)))
        {
            model.Warn("the sense is read in any letter case, as HiGHS reads it; SCIP refuses it");
        }
    }

    private void ReadData()
    {
        bool isMarker = section == "COLUMNS" && line.Contains('\'') && line.Contains("'MARKER'", StringComparison.OrdinalIgnoreCase);
        if (isFixed && !isMarker && !section.StartsWith("OBJ", StringComparison.Ordinal))
        {
            SplitInColumns();
        }

        // In the third and the fifth field, a dollar sign starts a comment.
        for (int i = count - 1; i >= 2; i--)
        {
            count = Field(i)[0] == '$' && FindRow(i) is null && model.Find(Field(i)) is null ? i : count;
        }

        switch (section)
        {
            case "OBJSENSE" or "OBJSENS" or "OBJNAME" when count == 1:
                ReadHeader(0);
                break;
            case "ROWS" when count == 2:
                AddRow(Keyword(0), model.Name(Field(1)));
                break;
            case "COLUMNS" when isMarker:
                isInsideMarkers =
                    Keyword(count - 1) == "'INTORG'"
                    || (
                        Keyword(count - 1) == "'INTEND'"
                            ? false
                            : throw model.Unsupported($"the marker {Keyword(count - 1)}, as for SOS")
                    );
                break;
            case "COLUMNS" when count is 3 or 5:
                ReadColumn();
                break;
            case "RHS" or "RANGES" when count is >= 2 and <= 5:
                ReadRightSides();
                break;
            case "BOUNDS" when count is >= 2 and <= 4:
                ReadBound(Keyword(0));
                break;
            default:
                throw model.Error(
                    $"{Excerpt.Of(line.Trim())} is no line of {(section is "" or "NAME" ? "a section" : $"the section {section}")}"
                );
        }
    }

    private void SplitInColumns()
    {
        (count, int end) = (0, 0);
        foreach (Range field in FixedFields)
        {
            (int start, int stop) = (Math.Min(field.Start.Value, line.Length), Math.Min(field.End.Value, line.Length));
            ReadOnlySpan<char> text = line.AsSpan(start..stop);
            fields[count] = (stop - text.TrimStart().Length)..(start + text.TrimEnd().Length);
            count += text.IsWhiteSpace() ? 0 : 1;
            end = line.AsSpan(end..start).IsWhiteSpace() ? stop : throw model.Error("a field runs out of its fixed columns");
        }

        _ = line.Length == end || char.IsWhiteSpace(line[end]) ? 0 : throw model.Error("a field runs out of its fixed columns");
    }

    private MpsRow? FindRow(int field) =>
        rows.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Field(field), out MpsRow? row) ? row : null;

    private MpsRow RowAt(int field) =>
        FindRow(field) ?? throw model.Error($"there is no row {Excerpt.Of(Field(field).ToString())}");

    private void AddRow(string type, string name)
    {
        var row = new MpsRow(
            type is "N" or "E" or "L" or "G" ? type[0] : throw model.Error($"{Excerpt.Of(type)} is none of N, E, L and G")
        );
        if (!rows.TryAdd(name, row))
        {
            throw model.Error($"the row name {Excerpt.Of(name)} is repeated; SCIP refuses that, and HiGHS takes two rows");
        }
        if (type == "N" && objective is null && name != (objectiveName ?? name))
        {
            model.Warn("the objective is the row that OBJNAME names, as SCIP reads it; HiGHS takes this first N row");
        }

        objective ??= type == "N" && name == (objectiveName ?? name) ? row : null;
    }

    private void ReadColumn()
    {
        ModelVariable variable = model.FindOrAdd(Field(0));
        variable.IsInteger |= isInsideMarkers && marked.Add(variable);
        for (int i = 1; i < count; i += 2)
        {
            List<(int Column, Fraction Value)> entries = RowAt(i).Entries;
            bool isLate = entries.Count > 0 && variable.Column <= Math.Max(entries[^1].Column, model.Variables.Count - 2);
            if (isLate && entries.Exists(entry => entry.Column == variable.Column))
            {
                throw Repeated(
                    $"the coefficient of {variable.Name} in {Field(i)}",
                    RowAt(i) == objective ? "takes the last" : "adds them up"
                );
            }

            entries.Add((variable.Column, model.Number(Field(i + 1))));
        }
    }

    private void ReadRightSides()
    {
        for (int i = count % 2; i < count && IsInFirstSet(count % 2 == 1 ? Field(0) : ""); i += 2)
        {
            (MpsRow row, bool isRange) = (RowAt(i), section == "RANGES");
            string text = Field(i + 1).ToString();
            Fraction? value =
                isRange ? model.Limit(text, out _)
                : row.Type is 'L' or 'G' ? model.Side(text, row.Type == 'L' ? 1 : -1)
                : model.Number(text);
            if (isRange ? row.RangeSign != 0 : row.HasRhs && row.Rhs != value)
            {
                throw Repeated($"the {section} entry of {Field(i)}", "takes the last");
            }

            if (isRange)
            {
                (row.Width, row.RangeSign) = (value is { } width ? Fraction.Abs(width) : value, text[0] == '-' ? -1 : 1);
                continue;
            }

            (row.Rhs, row.HasRhs) = (value, true);
            if (row == objective && i >= 2 && value != 0)
            {
                model.Warn(
                    "the objective's RHS is read as its negated constant, as HiGHS reads it; SCIP loses it second on a line"
                );
            }
        }
    }

    private void ReadBound(string type)
    {
        bool hasValue = type is "UP" or "LO" or "FX" or "UI" or "LI";
        if (!hasValue && type is not ("FR" or "MI" or "PL" or "BV"))
        {
            throw type is "SC" or "SI"
                ? model.Unsupported("a semi-continuous variable")
                : model.Error($"{Excerpt.Of(type)} is no type of bound");
        }

        // The set's name may be missing, and a type that needs no value may have one.
        int at =
            hasValue ? count - 2
            : count == 4 || (count == 3 && (model.Find(Field(2)) is not null || model.Find(Field(1)) is null)) ? 2
            : 1;
        ModelVariable variable =
            model.Find(Field(at)) is { } known && at > 0
                ? known
                : throw model.Error(
                    $"there is no column {Excerpt.Of(Field(Math.Max(1, at)).ToString())}, or its bound has no value"
                );
        if (!IsInFirstSet(at == 2 ? Field(1) : ""))
        {
            return;
        }

        if (type is "LO" or "LI" or "MI" && marked.Contains(variable) && variable.Upper == 1)
        {
            model.Warn("an integer with UP 1 and then a lower bound keeps both, as in HiGHS; SCIP drops the upper one");
        }

        if (type is not ("UP" or "UI" or "PL"))
        {
            Fraction? lower =
                hasValue ? model.Side(Field(at + 1), -1)
                : type == "BV" ? Fraction.Zero
                : default(Fraction?);
            variable.Lower =
                !variable.HasLower || variable.Lower == lower
                    ? lower
                    : throw Repeated($"the lower bound of {variable.Name}", "takes the last");
            variable.HasLower = true;
        }

        if (type is not ("LO" or "LI" or "MI"))
        {
            Fraction? upper =
                hasValue ? model.Side(Field(at + 1), 1)
                : type == "BV" ? Fraction.One
                : default(Fraction?);
            variable.Upper =
                !variable.HasUpper || variable.Upper == upper
                    ? upper
                    : throw Repeated($"the upper bound of {variable.Name}", "takes the last");
            variable.HasUpper = true;
            model.WarnOfNegativeUpper(variable);
        }

        variable.IsInteger |= type is "UI" or "LI" or "BV";
    }

    private bool IsInFirstSet(ReadOnlySpan<char> set)
    {
        bool isFirst = set.SequenceEqual(
            firstSets.TryGetValue(section, out string? first) ? first : firstSets[section] = new(set)
        );
        if (!isFirst)
        {
            model.Warn($"a second set of {section} is ignored, as in SCIP; HiGHS applies it");
        }

        return isFirst;
    }

    private BadInputException Repeated(string what, string scip) =>
        model.Error($"{what} is given twice; SCIP {scip}, and HiGHS takes the first");

    private Model Finish()
    {
        if (!sections.Contains("COLUMNS") || (objectiveName is not null && objective is null))
        {
            throw model.Error(
                sections.Contains("COLUMNS")
                    ? $"OBJNAME names no N row: {Excerpt.Of(objectiveName!)}"
                    : "the section COLUMNS is missing"
            );
        }

        if (!sections.Contains("RHS"))
        {
            model.Warn("without an RHS section all right-hand sides are 0, as in HiGHS; SCIP refuses the file");
        }

        foreach (ModelVariable variable in marked.Where(variable => !variable.HasLower && !variable.HasUpper))
        {
            variable.Upper = 1;
        }

        foreach ((string name, MpsRow row) in rows.Where(pair => pair.Value.Type != 'N'))
        {
            // The side on which a range extends the row. Without one, an inequality is open there.
            int side =
                row.Type == 'E' ? row.RangeSign
                : row.Type == 'G' ? 1
                : -1;
            Fraction? other = side == 0 ? row.Rhs : row.Rhs + (row.Width * side);
            model.AddRow(name, SparseVector.Of(row.Entries), side < 0 ? other : row.Rhs, side < 0 ? row.Rhs : other);
        }

        return model.Finish(new(maximize, SparseVector.Of(objective?.Entries ?? [])) { Constant = -objective?.Rhs ?? 0 });
    }

    private sealed class MpsRow(char type)
    {
        public char Type => type;

        public List<(int Column, Fraction Value)> Entries { get; } = [];

        public Fraction? Rhs { get; set; } = 0;

        public bool HasRhs { get; set; }

        /// <summary>The size of its range; null for none, or an infinite one.</summary>
        public Fraction? Width { get; set; }

        public int RangeSign { get; set; }
    }
}
