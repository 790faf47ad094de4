using System.Text.Json;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Batches;

/// <summary>The main figures of an input or an output.</summary>
/// <param name="Nodes">The cuts, for a cutting-plane proof.</param>
/// <param name="CoefficientBits">Of the largest coefficient.</param>
/// <param name="StoredBits">Of branches and multipliers.</param>
/// <param name="Bytes">Unpacked.</param>
internal sealed record Sizes(long Nodes, long CoefficientBits, long StoredBits, long Bytes);

/// <summary>The JSON report of one recompilation. It holds no proof, so a batch can keep one for every file.</summary>
internal sealed class FileReport
{
    /// <exception cref="JsonException">This is no such report.</exception>
    public FileReport(JsonElement json)
    {
        (Json, Before, After) = (json, SizesOf(json, "input"), SizesOf(json, "output"));
        OutputName = json.Member("output", JsonValueKind.Object).Text("file");
        (Warnings, Mended) = (json.Texts("warnings"), json.Texts("mended").Length);
    }

    /// <summary>What ties a report to its files and to the program that made it.</summary>
    public static string[] ProvenanceKeys { get; } = ["inputSha256", "outputSha256", "toolVersion"];

    public JsonElement Json { get; }

    /// <summary>What the output proves. Null in a report of release 1.0.</summary>
    public string? Claim => At("claim");

    /// <summary>The values of <see cref="ProvenanceKeys"/>.</summary>
    public string[] Provenance => Array.ConvertAll(ProvenanceKeys, key => At(key) ?? "");

    public string OutputName { get; }

    public Sizes Before { get; }

    public Sizes After { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>How many steps or leaves were derived afresh.</summary>
    public int Mended { get; }

    public static FileReport Of(JobReport report) =>
        new(JsonElement.Parse(ReportJson.Line(json => JsonReport.Write(json, report))));

    /// <summary>
    /// The member that the keys lead to, as text; null where it is missing, as in the report of an earlier release.
    /// </summary>
    public string? At(params string[] keys) =>
        keys.Aggregate((JsonElement?)Json, (parent, key) => parent?.Optional(key)) is { } value
            ? value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText()
            : null;

    private static Sizes SizesOf(JsonElement report, string side)
    {
        JsonElement figures = report.Member(side, JsonValueKind.Object);
        long nodes = figures.Count(figures.Optional("cuts") is null ? "nodes" : "cuts");
        return new(nodes, figures.Count("maxCoefficientBits"), figures.Count("storedBits"), report.Count($"{side}Bytes"));
    }
}
