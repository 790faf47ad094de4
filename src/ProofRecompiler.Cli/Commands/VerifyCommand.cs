using System.CommandLine;
using ProofRecompiler.Documents;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Cli.Commands;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string> input = InputArgument();
    private readonly Option<string> against = new("--against")
    {
        Description = "A proof or a CNF formula whose problem and claim IN must state",
        HelpName = "ORIGINAL",
    };

    public VerifyCommand()
        : base(
            "verify",
            "Check a proof in exact arithmetic, and print one line that starts with valid: or invalid:.",
            "verify small.json --against proof.json",
            "verify solver.vipr.gz",
            "verify refutation.json --against formula.cnf"
        )
    {
        Add(input);
        Add(against);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        FileJob job = session.Job(arguments.GetRequiredValue(input));
        try
        {
            Verification verification = job.Verify(arguments.GetValue(against));
            session.Terminal.Notes(verification.Notes);
            session.Terminal.Verdict(isValid: true, $"{job.Name}: {verification.Text}", isData: true);
            return 0;
        }
        catch (InvalidProofException failure)
        {
            session.Terminal.Error(failure.Message);
            session.Terminal.Verdict(isValid: false, job.Name, isData: true);
            return failure.ExitCode;
        }
    }
}
