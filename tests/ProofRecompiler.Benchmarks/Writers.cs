using ProofRecompiler.Formats.Models;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Benchmarks;

/// <summary>Has modelling tools write seeded random models, and compares our reading of each file with the model as it was built.</summary>
internal static class Writers
{
    private const int Count = 200;

    private enum Reading
    {
        AsBuilt,
        AsBuiltWithWarning,
        SenseLost,
        OtherWithWarning,
        Refused,
        Misread,
    }

    public static void Run(Bench bench, string[] pythons)
    {
        List<string> notes = [];
        Table.Head(
            "Writer",
            "As built",
            "As built, with a warning",
            "Sense lost by the writer, with a warning",
            "Otherwise, with a warning",
            "Refused",
            "Misread"
        );
        foreach (string writer in (string[])["pulp", "pyomo", "ortools", "highspy", "glpk", "cbc"])
        {
            string folder = Directory.CreateDirectory(bench.Scratch(writer)).FullName;
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "writers.py"), writer, $"{Count}", folder];
            if (!pythons.SkipLast(1).Any(python => bench.Try(python, arguments).ExitCode == 0))
            {
                bench.Once(pythons[^1], arguments);
            }

            foreach (string format in (string[])["lp", "mps"])
            {
                (Reading Reading, string Note)[] results =
                [
                    .. Directory.GetFiles(folder, $"*.{format}*").Order().Select(Compare),
                ];
                Bench.Require(results.Length > Count / 2, $"{writer} wrote only {results.Length} files");
                Table.Row([
                    $"{writer}, {format}",
                    .. Enum.GetValues<Reading>().Select(kind => results.Count(result => result.Reading == kind)),
                ]);
                notes.AddRange(
                    results
                        .Where(result => result.Reading > Reading.SenseLost)
                        .Select(result => $"{result.Reading}: {writer} {result.Note}")
                );
            }
        }

        Console.WriteLine($"\n{string.Concat(notes.Select(note => $"- {note}\n"))}");
        Bench.Require(
            !notes.Exists(note => note.StartsWith(nameof(Reading.Misread), StringComparison.Ordinal)),
            "a model was misread in silence"
        );
    }

    private static (Reading, string) Compare(string path)
    {
        var built = ModelMeaning.AsBuilt(Path.Combine(Path.GetDirectoryName(path)!, $"{Bench.NameOf(path)}.json"));
        using FileStream file = File.OpenRead(path);
        try
        {
            var model = Model.Read(new(file, new()), default);
            (string read, bool isWarned) = (ModelMeaning.AsRead(model.Problem).ToString(), model.Warnings.Count > 0);
            Reading reading =
                read == built.ToString() ? (isWarned ? Reading.AsBuiltWithWarning : Reading.AsBuilt)
                : !isWarned ? Reading.Misread
                : built.AsMinima().Any(minimum => read == minimum.ToString()) ? Reading.SenseLost
                : Reading.OtherWithWarning;
            return (reading, $"{Path.GetFileName(path)}: {string.Join(" | ", model.Warnings)}");
        }
        catch (BadInputException refusal)
        {
            return (Reading.Refused, $"{Path.GetFileName(path)}: {refusal.Message}");
        }
    }
}
