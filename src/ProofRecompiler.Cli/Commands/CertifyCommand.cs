using System.CommandLine;
using ProofRecompiler.Jobs;

namespace ProofRecompiler.Cli.Commands;

internal sealed class CertifyCommand : ToolCommand
{
    private readonly Argument<string> model = new("MODEL")
    {
        Description = "The model, in MPS, LP or OPB format; - for standard input",
    };
    private readonly Option<string> scip = new("--scip")
    {
        Description = "SCIP with exact solving [default: scip on the PATH]",
        HelpName = "PATH",
    };
    private readonly Option<string> settings = new("--scip-settings")
    {
        Description = "Further settings for SCIP",
        HelpName = "FILE",
    };
    private readonly Option<long?> memory = OptionKinds.Size(
        "--solver-memory",
        "Stop an outside solver that takes more memory [default: 8G, or half of the memory]"
    );
    private readonly Option<long?> disk = OptionKinds.Size(
        "--solver-disk",
        "Stop an outside solver that writes more to TMPDIR [default: 16G, or half of the free space]"
    );
    private readonly OutputOptions output;
    private readonly RecompilingOptions recompiling;
    private readonly ReportOptions reports;

    public CertifyCommand()
        : base(
            "certify",
            "Solve a model with exact SCIP, and write a small checked proof about it.",
            "certify model.lp -o proof.vipr",
            "certify model.mps.gz -o proof.vipr.zst --time-limit 600",
            "certify model.lp -o Proof.lean"
        )
    {
        Add(model);
        output = new(this);
        Array.ForEach<Option>([scip, settings, memory, disk], Add);
        (recompiling, reports) = (new(this), new(this));
    }

    public override int Run(ParseResult arguments, Session session)
    {
        var job = new CertifyJob(new(arguments.GetRequiredValue(model)), session.Limits, session.Workers)
        {
            Scip = arguments.GetValue(scip),
            Settings = arguments.GetValue(settings),
            SolverLimits = new() { Memory = arguments.GetValue(memory), Disk = arguments.GetValue(disk) },
        };
        return reports.Run(arguments, session.Terminal, output.Read(arguments), [job.Model.Path, job.Settings], target =>
            job.Run(target, recompiling.Read(arguments))
        );
    }
}
