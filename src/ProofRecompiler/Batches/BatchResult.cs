using ProofRecompiler.Reports;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Batches;

/// <summary>What a batch, a shard of it, or its merged shards came to.</summary>
/// <param name="Identity">The <see cref="BatchPlan.Identity"/>.</param>
/// <param name="Shard">Which part this is.</param>
/// <param name="Outcomes">In the order of their names.</param>
/// <param name="Seconds">The time from start to end; of the slowest shard after a merge.</param>
internal sealed record BatchResult(string Identity, Shard Shard, IReadOnlyList<Outcome> Outcomes, double Seconds)
{
    /// <summary>How many files were not tried, because their names are not those of proofs.</summary>
    public long PassedOver { get; init; }

    public int ExitCode => Outcomes.Select(outcome => outcome.Status.ExitCode).DefaultIfEmpty().Max();

    /// <summary>"valid" only if there are files, and each has the report of an output that the verifier accepted.</summary>
    public string Verdict =>
        Outcomes.Count == 0 ? "done"
        : Outcomes.All(outcome => outcome is { Report: not null, Status.ExitCode: 0 }) ? "valid"
        : "failed";

    /// <summary>A model has no size to compare its proof with.</summary>
    public bool IsOfModels { get; } =
        Outcomes.Select(outcome => outcome.Report).OfType<FileReport>().FirstOrDefault()?.At("search") is not null;

    /// <summary>The inputs that have an output, together.</summary>
    public Sizes Before => Total(report => report.Before);

    public Sizes After => Total(report => report.After);

    /// <summary>"3 files: 2 recompiled, 1 invalid".</summary>
    public string Tally =>
        $"{PlainText.Count(Outcomes.Count)} {(Outcomes.Count == 1 ? "file" : "files")}{(Shard == Shard.Whole ? "" : $" in shard {Shard}")}"
        + string.Concat(
            Status
                .All.Where(status => CountOf(status) > 0)
                .Select((status, i) => $"{(i == 0 ? ':' : ',')} {PlainText.Count(CountOf(status))} {status.Name}")
        )
        + (PassedOver == 0 ? "" : $"; {PlainText.Count(PassedOver)} more passed over");

    public int CountOf(Status status) => Outcomes.Count(outcome => outcome.Status == status);

    /// <summary>The summary for people: a header, a row for each file, and the total.</summary>
    public IEnumerable<string[]> Table()
    {
        yield return ["file", "status", "nodes", "coefficient bits", "stored bits", "seconds"];
        foreach (Outcome outcome in Outcomes)
        {
            string[] figures = outcome.Report is { } report ? Cells(report.Before, report.After) : ["-", "-", "-"];
            yield return [outcome.File, outcome.Status.Name, .. figures, PlainText.Seconds(outcome.Seconds)];
        }

        yield return ["total", "", .. Cells(Before, After), PlainText.Seconds(Seconds)];

        string[] Cells(Sizes before, Sizes after) =>
            [
                Step(before.Nodes, after.Nodes),
                Step(before.CoefficientBits, after.CoefficientBits),
                Step(before.StoredBits, after.StoredBits),
            ];

        string Step(long before, long after) => (IsOfModels ? "" : $"{PlainText.Count(before)} → ") + PlainText.Count(after);
    }

    private Sizes Total(Func<FileReport, Sizes> side) =>
        Outcomes
            .Select(outcome => outcome.Report)
            .OfType<FileReport>()
            .Select(side)
            .Aggregate(new Sizes(0, 0, 0, 0), (sum, next) =>
                new(
                    sum.Nodes + next.Nodes,
                    Math.Max(sum.CoefficientBits, next.CoefficientBits),
                    sum.StoredBits + next.StoredBits,
                    sum.Bytes + next.Bytes
                )
            );
}
