using System.Globalization;

namespace ProofRecompiler.Benchmarks;

/// <summary>Prints a Markdown table a row at a time.</summary>
internal static class Table
{
    public static void Head(params string[] titles)
    {
        Row(titles);
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", titles.Length - 1))}");
    }

    public static void Row(params object?[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(Text))} |");

    public static string Summary(List<double> values, double worst)
    {
        double[] sorted = [.. values.Order()];
        double median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        return $"{Text(Bench.GeometricMean(values))} in geometric mean, {Text(median)} in the median and {Text(worst)} at worst";
    }

    /// <summary>Counts in full, and measurements to about three digits.</summary>
    public static string Text(object? cell) =>
        cell switch
        {
            long count => count.ToString("#,0", CultureInfo.InvariantCulture),
            double value => value.ToString(
                value >= 100 ? "#,0"
                    : value >= 10 ? "0.0"
                    : value >= 0.1 ? "0.00"
                    : value >= 0.01 ? "0.000"
                    : "0.0000",
                CultureInfo.InvariantCulture
            ),
            _ => cell?.ToString() ?? "–",
        };
}
