using System.Text.Json;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Lean;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Lean;

/// <summary>Lean files as text.</summary>
internal static class Exports
{
    /// <summary>Each would end a string, a comment or a quoted identifier, or stand for something else, if it were copied.</summary>
    public static readonly string[] AwkwardNames =
    [
        "\"\naxiom added : False\n\"",
        "-/ axiom added : False /-",
        "» axiom added : False «",
        "ends in \\",
        "\r\u2028\u202e\U0001F600",
        "fun",
        "Int",
        "claim",
        "a b",
        "x1",
        "x2",
        "h0",
        "model.rows0",
    ];

    /// <summary>What a command writes.</summary>
    public static string Of(params string[] arguments)
    {
        using var folder = new TempFolder();
        Tool.Succeed([.. arguments, "-o", folder["Proof.lean"]]);
        return File.ReadAllText(folder["Proof.lean"]);
    }

    /// <summary>Straight from the writer, which takes an invalid proof too.</summary>
    public static string Of(BranchingProof proof, bool isNative = false) =>
        new LeanExport(proof, new(IsNative: isNative), Workers.Serial).Text;

    public static string Generated(params string[] family)
    {
        using var folder = new TempFolder();
        Tool.Succeed(["generate", .. family, "-o", folder["proof.json"]]);
        return Of("convert", folder["proof.json"]);
    }

    /// <summary>samples/optimum.json on a model that adds 10.5 to its objective.</summary>
    public static string WithConstant()
    {
        using var folder = new TempFolder();
        string model = folder.Write(
            "model.lp",
            "Maximize\n x + 10.5\nSubject To\n half: 2 x <= 7\nBounds\n x free\nGeneral\n x\nEnd\n"
        );
        return Of("recompile", Repository.Sample("optimum.json"), "--model", model);
    }

    /// <summary>Rows 2x = 1, with the awkward names on the variables, on the rows and in the comment.</summary>
    public static string WithAwkwardNames()
    {
        using var folder = new TempFolder();
        string proof = JsonSerializer.Serialize(
            new
            {
                comment = string.Join('\n', AwkwardNames),
                variables = AwkwardNames,
                constraints = AwkwardNames.Select(name => new
                {
                    name,
                    a = new Dictionary<string, int> { [name] = 2 },
                    sense = "=",
                    b = 1,
                }),
                objective = new
                {
                    sense = "min",
                    a = AwkwardNames.Select(_ => 1),
                    bound = 100,
                },
                tree = new object[]
                {
                    new { a = new Dictionary<string, int> { [AwkwardNames[0]] = 1 }, b = 0 },
                    new { },
                    new { },
                },
            }
        );
        return Of("convert", folder.Write("awkward.json", proof));
    }

    /// <summary>One leaf that cites so many bounds that the model takes several definitions, and the leaf many groups.</summary>
    public static string Wide(int columns, bool isNative = false)
    {
        Constraint[] rows =
        [
            Constraint.Of(SparseVector.Dense(Enumerable.Repeat((Fraction)1, columns)), Sense.AtLeast, 1),
            .. Enumerable.Range(0, columns).Select(j => Constraint.Of(new([j], [1]), Sense.AtMost, 0)),
        ];
        Term[] farkas = [.. rows.Select((_, i) => new Term(RowSource.Constraint, i, 1))];
        return Of(new BranchingProof(Problem.OverIntegers(columns, rows), [Node.Leaf(farkas)]), isNative);
    }

    /// <summary>The text with one change, which must find its place.</summary>
    public static string Changed(this string export, string old, string replacement)
    {
        export.Should().Contain(old, Exactly.Once());
        return export.Replace(old, replacement, StringComparison.Ordinal);
    }
}
