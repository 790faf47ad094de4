using System.CommandLine;
using ProofRecompiler.Batches;
using ProofRecompiler.Jobs;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Cli.Commands;

internal sealed class CertifyCommand : ToolCommand
{
    private readonly Argument<string> model = new("MODEL")
    {
        Description = "The model, in MPS, LP, linear OPB, DIMACS or JSON format; - for standard input",
    };

    private readonly Option<string> solution = OptionKinds.Path(
        "--solution",
        "FILE",
        "Start from this point, as a solver wrote it"
    );
    private readonly Option<Shard?> shard = OptionKinds.Shard(
        "Only put share K of N of the search into the --checkpoint, and write no OUT"
    );
    private readonly Option<string> writeSolution = OptionKinds.WriteSolution();
    private readonly OutputOptions output;
    private readonly CertifyingOptions certifying;
    private readonly RecompilingOptions recompiling;
    private readonly ReportOptions reports;

    public CertifyCommand()
        : base(
            "certify",
            "Find a model's optimum or show that it is infeasible, and write a checked proof of that.",
            "certify model.lp -o proof.vipr --write-solution best.sol",
            "certify model.lp -o proof.vipr --expect '>=60' --report audit.html",
            "certify model.mps.gz -o proof.vipr.zst --solution model.sol --gap 0.01% --time-limit 600",
            "certify model.lp -o Proof.lean --expect infeasible",
            "certify model.lp -o proof.vipr --checkpoint parts --shard 2/4"
        )
    {
        Add(model);
        output = new(this);
        Add(solution);
        Add(writeSolution);
        certifying = new(this);
        Add(shard);
        recompiling = new RecompilingOptions(this).ForModels();
        reports = new(this);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        CertifyOptions options = certifying.Read(arguments) with
        {
            Solution = arguments.GetValue(solution),
            SolutionOutput = arguments.GetValue(writeSolution),
        };
        var job = new CertifyJob(new(arguments.GetRequiredValue(model)), options, session.Limits, session.Workers);
        if (arguments.GetValue(shard) is not { } share)
        {
            Target brief = output.Read(arguments) with { IsBrief = true };
            JobReport report = reports
                .Read(arguments, session.Terminal, options.SolutionOutput)
                .Run(job.Model, brief, job.Inputs, target => job.Run(target, recompiling.Read(arguments)));
            return ReportOptions.Conclude(report, session.Terminal);
        }

        var (figures, remarks) = job.RunShard(output.Read(arguments), recompiling.Read(arguments), share.Index, share.Count);
        remarks.Warnings.ForEach(session.Terminal.Warn);
        session.Terminal.Aside(
            figures.Parts == 0
                ? $"done: shard {share} has no parts, because the search is short; a run without --shard writes the proof"
                : $"done: shard {share} has put its share of {PlainText.Count(figures.Parts)} parts into {options.Checkpoint}; a run without --shard writes the proof"
        );
        return 0;
    }
}
