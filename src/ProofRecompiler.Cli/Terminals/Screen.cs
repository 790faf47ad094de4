using ProofRecompiler.Trees;
using Spectre.Console;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>All use of Spectre.Console, kept apart so that a run which draws nothing never loads it.</summary>
internal static class Screen
{
    /// <summary>The table with rules and a bold header; null if it would have to be squeezed to fit the screen.</summary>
    public static string? Render(TextTable source, bool hasColour)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach ((int column, string title) in source.Rows[0].Index())
        {
            var header = new Text(title, hasColour ? new Style(decoration: Decoration.Bold) : Style.Plain);
            table.AddColumn(new TableColumn(header) { Alignment = column == 0 ? Justify.Left : Justify.Right, NoWrap = true });
        }

        foreach (string[] row in source.Rows.Skip(1))
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        if (source.Rows[0].Select((_, column) => source.Rows.Max(row => row[column].GetCellWidth()) + 3).Sum() >= Width)
        {
            return null;
        }

        var text = new StringWriter();
        Create(text, hasColour, hasAnsi: hasColour).Write(table);
        return text.ToString().TrimEnd();
    }

    /// <summary>Shows a spinner and a changing line until the event is set.</summary>
    public static void Spin(Stream screen, bool hasColour, Func<string> line, ManualResetEventSlim ended)
    {
        try
        {
            using var writer = new StreamWriter(screen, leaveOpen: true) { AutoFlush = true };
            Create(writer, hasColour, hasAnsi: true)
                .Status()
                .AutoRefresh(false)
                .Start(Markup.Escape(line()), status =>
                {
                    while (!ended.Wait(100))
                    {
                        status.Status(Markup.Escape(line())).Refresh();
                    }
                });
        }
        catch (IOException)
        {
            // The screen has gone; the work goes on.
        }
    }

    private static int Width => Console.WindowWidth is > 0 and int width ? width : 80;

    private static IAnsiConsole Create(TextWriter writer, bool hasColour, bool hasAnsi)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = hasAnsi ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = hasColour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.Yes,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Width;
        console.Profile.Capabilities.Unicode = true;
        return console;
    }
}
