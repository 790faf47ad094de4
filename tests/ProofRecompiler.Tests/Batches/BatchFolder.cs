using System.Text.Json;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Batches;

/// <summary>A fresh folder with proofs under in/, and the means to run a batch on them.</summary>
public abstract class BatchFolder : IDisposable
{
    protected const string Invalid = """{"variables": 1, "constraints": [{"a": [1], "sense": "=", "b": 1}], "tree": {}}""";

    protected const string Malformed = """{"variables": 1, "constraints": [""";

    protected const string Certificate = """
        VER 1.0
        VAR 1 x
        INT 1 0
        OBJ min 0
        CON 2 0
        most L 1 1 0 2
        least G 1 1 0 2
        RTP infeas
        SOL 0
        DER 2
        down L 0 1 0 1 { rnd 1 0 1/2 } -1
        end G 1 0 { lin 2 1 1 2 -2 } -1

        """;

    protected static string Valid { get; } = ProofText.Chain(1);

    private protected TempFolder Folder { get; } = new();

    /// <summary>The files under out/, other than the stamps.</summary>
    protected string[] Outputs =>
        [
            .. Folder
                .Files.Where(file => file.StartsWith("out/", StringComparison.Ordinal) && !file.Contains(".proof-recompiler/"))
                .Select(file => file[4..]),
        ];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Dictionary<string, string> StatusesOf(JsonElement report) =>
        report
            .GetProperty("files")
            .EnumerateArray()
            .ToDictionary(file => file.GetProperty("file").GetString()!, file => file.GetProperty("status").GetString()!);

    protected void Put(string text, params string[] names) => Array.ForEach(names, name => Folder.Write($"in/{name}", text));

    protected JsonElement Report(string name) => JsonElement.Parse(File.ReadAllText(Folder[name]));

    /// <summary>The files that a batch with these options recompiles. None may fail.</summary>
    protected string[] Recompiled(params string[] options)
    {
        Batch([.. options, "--report", Folder["last.json"]]).ShouldExit(0);
        return [.. StatusesOf(Report("last.json")).Where(file => file.Value == "recompiled").Select(file => file.Key)];
    }

    private protected RunResult Batch(params string[] options) =>
        Tool.Run(["batch", Folder["in"], "-o", Folder["out"], .. options]);
}
