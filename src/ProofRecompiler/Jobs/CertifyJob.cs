using ProofRecompiler.Documents;
using ProofRecompiler.Formats;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Reports;
using ProofRecompiler.Solving.Outside;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>The work of certify: from a model to a small checked proof about it.</summary>
/// <param name="Model">The model.</param>
/// <param name="Limits">How much of it, and of a solver's certificate, is accepted.</param>
/// <param name="Workers">How the work runs.</param>
internal sealed record CertifyJob(Source Model, Limits Limits, Workers Workers)
{
    /// <summary>The solver's share of the time that is left. The rest is for checking and recompiling what it wrote.</summary>
    private const double SolverShare = 0.7;

    /// <summary>A path, or a name on the PATH.</summary>
    public string? Scip { get; init; }

    /// <summary>The path of a file with further settings for SCIP.</summary>
    public string? Settings { get; init; }

    /// <summary>What an outside solver may use, time aside.</summary>
    public ProgramLimits SolverLimits { get; init; } = new();

    public JobReport Run(Target target, RecompileOptions options)
    {
        var deadline = Deadline.ForWriting(Model, options.TimeLimit);
        return deadline.Report(target, Workers, (workers, remarks) =>
            (this with { Workers = workers }).Certify(target with { Form = options.Form }, options, deadline, remarks)
        );
    }

    private JobReport Certify(Target target, RecompileOptions options, Deadline deadline, Remarks remarks)
    {
        using ProofOutput output = target.Prepare(Model.Path, Settings);
        Workers.Stage?.Invoke("reading the model");
        (Problem model, string? sha256) = Model.Read(
            Limits,
            Workers,
            input => (ModelFiles.Read(input.File, Model.Name, remarks, Workers).Problem, input.Raw.Finish()),
            target.IsReported
        );
        using var route = new ScipRoute(new(Scip ?? "scip", ReadSettings(), Workers), Limits, remarks, Workers);
        ProofTree tree = route.Prove(model, SolverLimits with { Time = deadline.Left * SolverShare })
            ?? throw new BadInputException(route.Setback!);
        var before = new FileSummary(Model.Name, route.Bytes) { Sha256 = sha256 };
        before = target.IsReported ? before.With(tree.Outline(Workers), Workers) : before;
        if (options.MaxBits is not null)
        {
            var found = VerifiedClaim.Of(tree.Flatten(Workers), new GapFiller(new(), Workers), Workers);
            deadline.Accept(new Demand(tree.Problem, model).Judge(found), "the proof that was found");
        }

        var rewrite = new Rewrite(new(tree), ProofKind.Branching, output, remarks, Workers);
        rewrite.Improve(options with { TimeLimit = deadline.Left });
        JobReport report = rewrite.Save(before, model);
        return report.Claim.Problem.Claim is Claim.Infeasible or { Optimum: not null }
            ? report
            : report with
            {
                Shortfall = new TargetNotMetException($"{route.Report}, so the output proves only what was known by then")
                {
                    File = Model.Name,
                },
            };
    }

    private (string, string)? ReadSettings()
    {
        try
        {
            return Settings is null ? null : (Settings, File.ReadAllText(Settings));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot be read: {FileFault.Cause(failure)}", failure) { File = Settings };
        }
    }
}
