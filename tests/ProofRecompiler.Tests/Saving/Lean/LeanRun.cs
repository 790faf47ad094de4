using System.Text.Json;
using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Lean;

/// <summary>What Lean said of one export.</summary>
/// <param name="Name">Which export.</param>
/// <param name="Complaints">Each error and warning, after the name of the declaration that it is about.</param>
/// <param name="Axioms">Those of `claim`, and of `byHand` where there is one.</param>
internal sealed record LeanVerdict(string Name, string[] Complaints, string[] Axioms)
{
    public override string ToString() => $"{Name}: {string.Join("; ", Complaints)} [{string.Join(", ", Axioms)}]";
}

/// <summary>
/// Checks many exports in one run of Lean, because proving the checker sound takes most of a small file's time. The first export
/// stands as it is. Each other one follows in a namespace of its own, less the sections that are the same in every file.
/// </summary>
internal static partial class LeanRun
{
    public static readonly string[] StandardAxioms = ["propext", "Classical.choice", "Quot.sound"];

    private const string Ending = "end Proof\n\n#print axioms Proof.claim\n";

    public static LeanVerdict[] Check(params IEnumerable<(string Name, string Text)> exports)
    {
        (string Name, string Text)[] all = [.. exports];
        List<(int Export, string Text)> lines = [];
        foreach ((int k, (_, string text)) in all.Index())
        {
            text.Should().EndWith(Ending);
            Sections(text, shared: true).Should().Be(Sections(all[0].Text, shared: true), "each file has the same checker");
            string space = k == 0 ? "Proof" : $"Proof.Case{k}";
            string part =
                k == 0
                    ? text
                    : $"namespace {space}\n{Sections(text, shared: false)[..^Ending.Length]}end {space}\n#print axioms {space}.claim\n";
            part += text.Contains("\ntheorem byHand ", StringComparison.Ordinal) ? $"#print axioms {space}.byHand\n" : "";
            lines.AddRange(part.Split('\n').Select(line => (k, line)));
        }

        using var folder = new TempFolder();
        string file = folder.Write("Together.lean", string.Join('\n', lines.Select(line => line.Text)));
        RunResult run = Processes.Run("lean", ["--threads=1", "--json", file]);
        var messages = run
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .Select(message =>
                (Line: message.GetProperty("pos").GetProperty("line").GetInt32(), Text: message.GetProperty("data").GetString()!)
            )
            .ToLookup(message => (lines[message.Line - 1].Export, IsAxioms: Axioms().IsMatch(message.Text)));
        run.Error.Should().BeEmpty();
        run.ExitCode.Should().BeOneOf(messages.Any(group => !group.Key.IsAxioms) ? [0, 1] : [0]);
        return
        [
            .. all.Select(
                (export, k) =>
                    new LeanVerdict(
                        export.Name,
                        [.. messages[(k, false)].Select(message => $"{DeclarationAt(message.Line)}: {message.Text}")],
                        [
                            .. messages[(k, true)]
                                .SelectMany(message => Axioms().Match(message.Text).Groups[1].Value.Split(','))
                                .Select(axiom => axiom.Trim())
                                .Where(axiom => axiom != "")
                                .Distinct(),
                        ]
                    )
            ),
        ];

        string DeclarationAt(int line) =>
            lines.Take(line).Select(above => Declaration().Match(above.Text)).Last(match => match.Success).Groups[1].Value;
    }

    /// <summary>The sections that are the same in every file, or the others.</summary>
    public static string Sections(string export, bool shared) =>
        string.Concat(Heading().Split(export).Skip(1).Where(section => SharedHeading().IsMatch(section) == shared));

    [GeneratedRegex("^(?=/-! ## )", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"\A/-! ## (What a model means|The checker)\n")]
    private static partial Regex SharedHeading();

    [GeneratedRegex(@"\A'[\w.]+' (?:depends on axioms: \[([^\]]*)\]|does not depend on any axioms)\s*\z")]
    private static partial Regex Axioms();

    [GeneratedRegex(@"^(?:noncomputable )?(?:theorem|def|define_model|namespace) (\S+)")]
    private static partial Regex Declaration();
}
