using System.CommandLine;
using System.Text.Json;
using ProofRecompiler.Batches;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string[]> inputs = InputsArgument();
    private readonly Option<string> against = new("--against")
    {
        Description = "A proof or a CNF formula whose problem IN must state, and whose claim it must imply",
        HelpName = "ORIGINAL",
    };

    private readonly Option<string> model = RecompilingOptions.ModelOption(
        "An MPS, LP or OPB model that IN must be about; the verdict is in its units"
    );
    private readonly Option<Expectation?> expect = OptionKinds.Expect("IN");
    private readonly Option<bool> json = OptionKinds.Flag("--json", "Print one JSON object a line");
    private readonly Option<TimeSpan?> timeLimit = OptionKinds.Seconds(
        "--time-limit",
        "Give up on a file after this long, and exit 4"
    );

    public VerifyCommand()
        : base(
            "verify",
            "Check proofs in exact arithmetic, and print a line for each that starts with valid: or invalid:.",
            "verify proof.vipr --model model.mps --expect optimal",
            "verify small.json --against proof.json",
            "verify proofs/*.vipr.xz --json --time-limit 600",
            "verify Proof.lean --model model.lp",
            "verify refutation.json --against formula.cnf"
        )
    {
        Add(inputs);
        Array.ForEach<Option>([model, against, expect, json, timeLimit], Add);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        string[] paths = arguments.GetRequiredValue(inputs);
        return paths.Max(path =>
        {
            var verification = new VerifyJob(new(path), session.Limits)
            {
                Against = arguments.GetValue(against),
                Model = arguments.GetValue(model),
                Expected = arguments.GetValue(expect),
                TimeLimit = arguments.GetValue(timeLimit),
                Hashes = arguments.GetValue(json),
            };
            return Verify(verification, session, prefix: paths.Length > 1 ? $"{verification.Input.Name}: " : "");
        });
    }

    private static int Verify(VerifyJob verification, Session session, string prefix)
    {
        (Terminal terminal, string name, Finding? finding, ProofException? failure) = (
            session.Terminal,
            verification.Input.Name,
            null,
            null
        );
        try
        {
            finding = verification.Run(session.Workers, takesLean: true);
            terminal.Notes(finding.Remarks.Notes.Select(note => prefix + note));
            finding.Remarks.Warnings.ForEach(warning => terminal.Warn(prefix + warning));
        }
        catch (ProofException caught)
        {
            terminal.Error(failure = caught);
        }

        if (verification.Hashes)
        {
            terminal.Print(ReportJson.Line(writer => WriteJson(writer, verification.Input.Path, finding, failure)));
        }
        else if (finding is Restatement { Statement: var statement, Model: var model })
        {
            string check = statement.IsProject ? "lake build" : "lean";
            terminal.Stated($"{name}: {statement.Text} (matches {model}); only Lean checks the proof, so run `{check}`");
        }
        else if (finding is Validity validity)
        {
            string matched = finding.Matched.Count == 0 ? "" : $" (matches {string.Join(" and ", finding.Matched)})";
            terminal.Valid(name, validity.Claim, after: matched, isData: true);
        }
        else if (failure is not BadInputException)
        {
            terminal.Failed(name, failure!);
        }

        return failure?.ExitCode ?? 0;
    }

    private static void WriteJson(Utf8JsonWriter json, string path, Finding? finding, ProofException? failure)
    {
        json.WriteStartObject();
        json.WriteString("file", path);
        json.WriteBoolean("valid", finding is Validity);
        json.WriteClaim((finding as Validity)?.Claim);
        json.WriteString("status", failure is not null ? Status.Of(failure).Name : finding is Validity ? "valid" : "stated");
        json.WriteNumber("exitCode", failure?.ExitCode ?? 0);
        json.WriteString("message", failure?.Message ?? (finding as Restatement)?.Statement.Text);
        json.WriteList("matched", finding?.Matched ?? [], json.WriteStringValue);
        json.WriteList("notes", finding?.Remarks.Notes ?? [], json.WriteStringValue);
        json.WriteList("warnings", finding?.Remarks.Warnings ?? failure!.Warnings, json.WriteStringValue);
        json.WriteString("inputSha256", finding?.Sha256);
        json.WriteString("toolVersion", Release.Version);
        json.WriteEndObject();
    }
}
