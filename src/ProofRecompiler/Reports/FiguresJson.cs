using System.Text.Json;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Reports;

/// <summary>The object that <c>stats --json</c> prints, and that a report holds under <c>input</c> and <c>output</c>.</summary>
internal static class FiguresJson
{
    /// <summary>The parts of a file's bytes, by their keys and for people.</summary>
    public static (string Key, string Label, Func<Figures, long?> Of)[] ByteParts { get; } =
    [
        ("problem", "problem", figures => figures.Bytes?.Problem),
        ("splits", "splits", figures => figures.Bytes?.Splits),
        ("cuts", "cuts", figures => figures.Bytes?.Cuts),
        ("rowMultipliers", "row multipliers", figures => figures.Bytes?.RowMultipliers),
        ("boundMultipliers", "bound multipliers", figures => figures.Bytes?.BoundMultipliers),
    ];

    /// <summary>The object on one line, without a line end.</summary>
    public static string Line(string file, Figures figures) => ReportJson.Line(json => Write(json, file, figures));

    public static void Write(Utf8JsonWriter json, string file, Figures figures)
    {
        json.WriteStartObject();
        json.WriteString("file", file);
        if (figures.Cuts is { } cuts)
        {
            json.WriteNumber("cuts", cuts);
        }
        else
        {
            json.WriteNumber("nodes", figures.Nodes);
            json.WriteNumber("leaves", figures.Leaves);
            json.WriteNumber("depth", figures.Depth);
            json.WriteNumber("lemmas", figures.Lemmas);
        }

        json.WriteNumber("maxCoefficientBits", figures.MaxCoefficientBits);
        json.WriteNumber("branchBits", figures.BranchBits);
        json.WriteNumber("farkasBits", figures.FarkasBits);
        json.WriteNumber("storedBits", figures.StoredBits);
        json.WriteNumber("bitSize", figures.BitSize);
        json.WriteNumber("maxSupport", figures.MaxSupport);
        json.WriteBoolean("certified", figures.IsCertified);
        if (figures.Bytes is not null)
        {
            json.WriteStartObject("bytes");
            Array.ForEach(ByteParts, part => json.WriteNumberOrNull(part.Key, part.Of(figures)));
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }
}
