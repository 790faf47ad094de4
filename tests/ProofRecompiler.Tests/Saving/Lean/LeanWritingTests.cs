using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Lean;

/// <summary>The file and the summary, which need no Lean.</summary>
public sealed partial class LeanWritingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_statement_precedes_the_checker_in_the_names_and_units_of_the_model()
    {
        string export = Exports.WithConstant();
        export.Should().StartWith("-- Claim: \"the maximum of x + 21/2 is 27/2\"\n");
        export[..export.IndexOf("## The checker", StringComparison.Ordinal)]
            .Should()
            .ContainAll(
                "integer \"x\" -- 0\n  objective \"x\"\n  offset 10.5;\n  subject to\n    \"half\": 2 \"x\" ≤ 7;\n",
                "(∃ x, model.Feasible x ∧ model.objective x = 13.5)\n  ∧ ∀ x, model.Feasible x → model.objective x ≤ 13.5\n"
            );
        export.Should().NotContainAny("sorry", "native_decide", "\naxiom ", "Mathlib");
    }

    [Fact]
    public void The_options_for_Lean_warn_of_another_format() =>
        Tool.Run("convert", Repository.Sample("lemma.json"), "-o", folder["out.vipr"], "--native-decide", "--namespace", "A")
            .ShouldExit(0)
            .Error.Should()
            .ContainAll("warning: --native-decide has no effect", "warning: --namespace has no effect");

    [Fact]
    public void Names_stay_inside_strings()
    {
        string export = Exports.WithAwkwardNames();
        export.Should().Contain("axiom added").And.NotContainAny("\r", "\u2028", "\u202e");
        Literal().Replace(export, "").Should().NotContain("axiom added");
    }

    [Theory]
    [InlineData("recompile")]
    [InlineData("convert")]
    public void An_ellipsoid_is_refused_by_name(string command)
    {
        Tool.Run(command, Repository.Sample("ellipsoid.json"), "-o", folder["Proof.lean"])
            .ShouldExit(2)
            .Error.Should()
            .Contain("ellipsoid");
        folder.Files.Should().BeEmpty();
    }

    [Theory]
    [InlineData(false, "checked by Lean's kernel, *propext, Classical.choice and Quot.sound")]
    [InlineData(true, "checked by native_decide, which trusts Lean's compiler")]
    public void Commands_and_the_library_say_what_is_trusted(bool isNative, string trust)
    {
        string input = folder.Write("in/lemma.json", File.ReadAllText(Repository.Sample("lemma.json")));
        string[] mode = isNative ? ["--native-decide"] : [];
        string summary = $"*{trust}*expect roughly * seconds and * GB*";
        Tool.Run(["recompile", input, "-o", folder["Single.lean"], .. mode]).ShouldExit(0).Error.Should().Match(summary);
        Tool.Run(["batch", folder["in"], "-o", folder["out"], "--format", "lean", .. mode])
            .ShouldExit(0)
            .Error.Should()
            .Match($"*{trust}*");
        WrittenProof written = new ProofFile(input) { NativeDecide = isNative }.Recompile(folder["Library.lean"]);
        string.Join('\n', written.Claim.Notes).Should().Match(summary);

        string export = File.ReadAllText(folder["Single.lean"]);
        export.Contains("(by native_decide)", StringComparison.Ordinal).Should().Be(isNative);
        File.ReadAllText(folder["out/lemma.lean"]).Should().Be(export);
        File.ReadAllText(folder["Library.lean"]).Should().Be(export);
    }

    [Fact]
    public void The_file_is_the_same_for_any_jobs()
    {
        Tool.Succeed("generate", "hypercube", "10", "-o", folder["cube.json"]);
        Exports
            .Of("convert", folder["cube.json"], "--jobs", "4")
            .Should()
            .Be(Exports.Of("convert", folder["cube.json"], "--jobs", "1"));
    }

    [GeneratedRegex(
        """
            "([^"\\\n]|\\.)*"
            """
    )]
    private static partial Regex Literal();
}
