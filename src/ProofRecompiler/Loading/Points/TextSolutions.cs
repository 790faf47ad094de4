using System.Globalization;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Points;

/// <summary>The layouts of solution files that have a line for each variable. A name may hold blanks in all of them.</summary>
internal sealed class TextSolutions(string text, PointBuilder point)
{
    private readonly Line[] lines =
    [
        .. text.Split('\n').Select((line, i) => new Line(line.Trim(), i + 1)).Where(line => line.Text.Length > 0),
    ];

    public StatedPoint Read() =>
        lines[0].Starts("Model status") || lines[0].Starts("# Primal solution") || lines[0].Starts("# Columns") ? ReadHighs()
        : lines is [{ Words: ["Columns"] }, { Words: ["Index", "Status", ..] }, ..] ? ReadHighsTable()
        : CbcStatus(lines[0]) is { } status ? ReadCbc(status)
        : Array.Find(lines, line => line.Words is ["s", "mip" or "bas" or "ipt", _, _, ..]) is { } glpk
            ? throw glpk.Error("this is GLPK's layout, which has no names; write a name and a value on each line")
        : ReadPairs();

    private static string? CbcStatus(Line line) =>
        line.Words is [_, .., "-", "objective", "value", _] words ? string.Join(' ', words[..^4]) : null;

    private static bool IsCount(string word, out int count) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out count);

    /// <summary>MIPLIB, SCIP and Gurobi: "name value" after some head lines. The first two leave zeros out.</summary>
    private StatedPoint ReadPairs()
    {
        (bool listsZeros, bool hasPoint, bool hasNone) = (true, false, false);
        foreach (Line line in lines)
        {
            Line entry =
                line.Text.EndsWith(')') && line.Text.LastIndexOf("(obj:", StringComparison.Ordinal) is > 0 and var cost
                    ? line with
                    {
                        Text = line.Text[..cost].TrimEnd(),
                    }
                    : line;
            if (line.Starts("solution status:"))
            {
                point.Status = line.AfterColon;
            }
            else if (line.Starts("=infeas=") || line.Starts("no solution available"))
            {
                (hasNone, point.Status) = (true, point.Status ?? (line.Text[0] == '=' ? "infeasible" : null));
            }
            else if (line.Starts("=obj=") || line.Starts("objective value:"))
            {
                (listsZeros, hasPoint) = (false, true);
            }
            else if (line.Text[0] != '#' || point.Has(entry.WithoutLast(1).Text))
            {
                Set(entry, "a name and a value");
                hasPoint = true;
            }
        }

        return hasNone && hasPoint ? throw lines[^1].Error("the file has values, and also says that there is no solution")
            : hasNone ? point.None()
            : hasPoint ? point.Finish(listsZeros)
            : throw lines[^1].Error("the file ends before any value; it may be cut short");
    }

    /// <summary>"# Columns n" and "name value", or in the sparse style "# Columns -n" and "name value index".</summary>
    private StatedPoint ReadHighs()
    {
        point.Status =
            !lines[0].Starts("Model status") ? null
            : lines[0].Text.Contains(':') ? lines[0].AfterColon
            : At(1).Text;
        int head = Array.FindIndex(lines, line => line.Starts("# Primal solution"));
        if (head >= 0 && At(head + 1).Starts("None"))
        {
            return point.None();
        }

        head = Array.FindIndex(lines, line => line.Starts("# Columns"));
        if (!IsCount(At(head).Words[^1], out int count) || count == int.MinValue)
        {
            throw lines[head].Error("expected the number of columns");
        }

        for (int k = 1; k <= Math.Abs(count); k++)
        {
            Line line = At(head + k);
            Set(
                line.Starts("# Rows")
                    ? throw line.Error($"line {lines[head].Number} announces {Math.Abs(count)} columns, but {k - 1} follow")
                    : line.WithoutLast(count < 0 ? 1 : 0),
                count < 0 ? "a name, a value and an index" : "a name and a value"
            );
        }

        return lines.ElementAtOrDefault(head + Math.Abs(count) + 1) is { Text: [not '#', ..] } extra
            ? throw extra.Error($"line {lines[head].Number} announces {Math.Abs(count)} columns, but more follow")
            : point.Finish(listsZeros: count > 0);
    }

    /// <summary>"index [status] lower upper primal [dual] [type] name", up to "Rows". Without a solution there is no primal.</summary>
    private StatedPoint ReadHighsTable()
    {
        point.Status = Array.Find(lines, line => line.Starts("Model status:"))?.AfterColon;
        bool hasType = lines[1].Words.Contains("Type");
        for (int i = 2; At(i).Text != "Rows"; i++)
        {
            string[] words = lines[i].Words;
            int primal = words.Length > 1 && !IsNumber(words[1]) ? 4 : 3;
            int numbers = words.Skip(primal).SkipLast(1).TakeWhile(IsNumber).Count();
            int name = primal + Math.Min(2, numbers) + (hasType ? 1 : 0);
            if (name >= words.Length)
            {
                throw lines[i].Error($"expected a column of HiGHS's table, but found {Excerpt.Of(lines[i].Text)}");
            }

            if (numbers == 0 && i == 2 && point.Status?.Equals("Optimal", StringComparison.OrdinalIgnoreCase) != true)
            {
                return point.None();
            }

            point.Set(lines[i].WithoutFirst(name).Text, words[primal], lines[i].Number);
        }

        return point.Finish(listsZeros: true);

        static bool IsNumber(string word) => word.TrimStart('-') is [>= '0' and <= '9', ..] or "inf";
    }

    /// <summary>A status line, then "index name value cost". Rows may come first, and then the indices start again.</summary>
    private StatedPoint ReadCbc(string status)
    {
        point.Status = status;
        string[] withoutPoint = ["infeasible", "unbounded", "no integer solution"];
        if (withoutPoint.Any(words => status.Contains(words, StringComparison.OrdinalIgnoreCase)))
        {
            return point.None();
        }

        int end = Array.FindIndex(lines, 1, line => CbcStatus(line) is not null);
        if (end > 0)
        {
            point.WarnOfLaterSolution(lines[end].Number);
        }

        // Two stars mark a value that is out of its bounds.
        Line[] entries = Array.ConvertAll(lines[1..(end > 0 ? end : lines.Length)], line =>
            line with
            {
                Text = line.Text.TrimStart('*').TrimStart(),
            }
        );
        int[] indices = Array.ConvertAll(entries, entry =>
            entry.Words is [var first, _, _, _, ..] && IsCount(first, out int index)
                ? index
                : throw entry.Error($"expected an index, a name, a value and a cost, but found {Excerpt.Of(entry.Text)}")
        );
        int start = Enumerable.Range(0, indices.Length).FirstOrDefault(k => k > 0 && indices[k] == 0 && indices[0] == 0);
        Array.ForEach(entries[start..], entry => Set(entry.WithoutFirst(1).WithoutLast(1), "a name and a value"));
        return point.Finish(listsZeros: false);
    }

    private Line At(int index) =>
        (uint)index < lines.Length ? lines[index] : throw lines[^1].Error("the file ends too soon; it may be cut short");

    private void Set(Line entry, string expected) =>
        point.Set(
            entry.Words.Length > 1
                ? entry.WithoutLast(1).Text
                : throw entry.Error($"expected {expected}, but found {Excerpt.Of(entry.Text)}"),
            entry.Words[^1],
            entry.Number
        );

    /// <summary>A line without blanks around it.</summary>
    private sealed record Line(string Text, int Number)
    {
        public string[] Words => Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        public string AfterColon => string.Join(' ', (this with { Text = Text[(Text.IndexOf(':') + 1)..] }).Words);

        public bool Starts(string start) =>
            Text.StartsWith(start[..1], StringComparison.OrdinalIgnoreCase)
            && string.Join(' ', Words).StartsWith(start, StringComparison.OrdinalIgnoreCase);

        public Line WithoutFirst(int words) =>
            this with
            {
                Text = Words.Take(words).Aggregate(Text, (rest, word) => rest[word.Length..].TrimStart()),
            };

        public Line WithoutLast(int words) =>
            this with
            {
                Text = Words.TakeLast(words).Reverse().Aggregate(Text, (rest, word) => rest[..^word.Length].TrimEnd()),
            };

        public BadInputException Error(string cause) => PointBuilder.Error(Number, cause);
    }
}
