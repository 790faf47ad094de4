using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Points;

/// <summary>What a solver's solution file states. Nothing of it has been checked against the model.</summary>
/// <param name="Values">For each variable its value, exactly as written; null where the file states no solution.</param>
/// <param name="Status">The solver's own words for how it ended, if the file has any.</param>
/// <param name="Warnings">What was dropped or assumed.</param>
internal sealed record StatedPoint(Fraction[]? Values, string? Status, IReadOnlyList<string> Warnings);

/// <summary>What the layouts of solution files share: names, numbers and messages.</summary>
internal sealed class PointBuilder(string[] variables, Limits limits, CancellationToken cancellation)
{
    private readonly Dictionary<string, int> columns = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    private readonly Fraction[] values = new Fraction[variables.Length];

    /// <summary>For each variable the line that gives its value, or 0.</summary>
    private readonly int[] lines = new int[variables.Length];

    public string? Status { get; set; }

    public List<string> Warnings { get; } = [];

    public static BadInputException Error(int line, string cause) => BadInputException.AtLine(line, cause);

    public bool Has(string name) => columns.ContainsKey(name);

    public void Set(string name, string number, int line)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!columns.TryGetValue(name, out int column))
        {
            throw Error(line, $"the model has no variable {Excerpt.Of(name)}{Excerpt.Suggestion(name, variables)}");
        }

        if (NumberParser.TryParse(Encoding.UTF8.GetBytes(number), limits, out Fraction value) is { } fault)
        {
            throw Error(line, $"the value of {Excerpt.Of(name)}: {fault}");
        }

        if (lines[column] > 0 && values[column] != value)
        {
            throw Error(line, $"{Excerpt.Of(name)} has another value on line {lines[column]}; keep only one");
        }

        (values[column], lines[column]) = (value, line);
    }

    public void WarnOfLaterSolution(int line) =>
        Warnings.Add($"line {line}: the first solution is read, and this one and any later ones are dropped");

    public StatedPoint None() => new(null, Status, Warnings);

    /// <param name="listsZeros">Whether the layout names every variable, so that a missing one is a surprise.</param>
    public StatedPoint Finish(bool listsZeros)
    {
        if (listsZeros && Array.IndexOf(lines, 0) is >= 0 and var first)
        {
            int more = lines.AsSpan().Count(0) - 1;
            Warnings.Add(
                $"no value is given for {Excerpt.Of(variables[first])}{(more > 0 ? $" and {more} more" : "")}; "
                    + "it is read as 0, though the file may be cut short or of another model"
            );
        }

        return new(values, Status, Warnings);
    }
}
