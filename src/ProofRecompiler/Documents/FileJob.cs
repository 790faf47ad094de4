using System.Diagnostics;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Documents;

/// <summary>The kinds of proof that a conversion gives.</summary>
public enum ProofKind
{
    /// <summary>A binary tree of branches.</summary>
    Branching,

    /// <summary>A list of Chvátal–Gomory cuts.</summary>
    CuttingPlanes,
}

/// <summary>
/// One command's whole work on one input. Every failure is a <see cref="ProofException"/> that starts with a file's name.
/// </summary>
/// <param name="Path">The input, or "-" for standard input.</param>
/// <param name="Limits">How much input is accepted.</param>
/// <param name="Workers">How the work runs.</param>
internal sealed record FileJob(string Path, Limits Limits, Workers Workers)
{
    /// <summary>Whether wrong certificates of empty leaves are derived afresh.</summary>
    public bool Mend { get; init; }

    /// <summary>The output's format where its name does not tell.</summary>
    public FileFormat? OutputFormat { get; init; }

    /// <summary>Opens the input where it is not the file at <see cref="Path"/>.</summary>
    public Func<Stream>? Source { get; init; }

    public string Name => Path == "-" ? "standard input" : Path;

    /// <summary>Opens the input and acts on it. Deferred certificates can be worked out only during the action.</summary>
    public T Read<T>(Func<Document, T> action)
    {
        using var spool = new ViprSpool();
        return Read(spool, (document, _) => action(document));
    }

    public Figures Measure() => Read(document => Figures.Of(document.ReadProof(Workers), Workers));

    /// <param name="against">A file whose problem and claim the proof must state, or null.</param>
    public Verification Verify(string? against = null)
    {
        if (against == "-" && Path == "-")
        {
            throw new BadInputException("standard input cannot be both the proof and the original");
        }

        Verification verification = Read(document => Checking(document).Verify(Workers));
        string? difference = against is null
            ? null
            : new FileJob(against, Limits, Workers).Read(original => original.DifferenceFrom(verification.Problem, Workers));
        return difference is null
            ? verification
            : throw new InvalidProofException($"{Name}: it is not about the problem and claim of {against}: {difference}");
    }

    /// <param name="outputPath">Where the proof goes.</param>
    /// <param name="kind">The kind to give, or null for the input's own where that can be certified.</param>
    public JobResult Convert(string outputPath, ProofKind? kind) =>
        Transform(outputPath, kind, needsFigures: false, (_, draft, _) => draft);

    /// <param name="outputPath">Where the proof goes.</param>
    /// <param name="options">What to aim for. Reading the input counts towards the time limit.</param>
    /// <param name="withReport">Whether the result has a <see cref="JobResult.Report"/>, which for VIPR takes extra
    /// time. The output is the same.</param>
    public JobResult Recompile(string outputPath, RecompileOptions options, bool withReport = false)
    {
        long start = Stopwatch.GetTimestamp();
        JobResult result = Transform(outputPath, kind: null, withReport, (document, draft, format) =>
        {
            RecompileOptions aim = options.After(Stopwatch.GetElapsedTime(start)) with { ForVipr = format == FileFormat.Vipr };
            return document.Recompile(draft, aim, Workers);
        });
        return !withReport
            ? result
            : result with
            {
                Report = new RecompileReport(result.Input.ToReported(), result.Output.ToReported(), options.Strategy)
                {
                    Bound = result.Draft.Bound,
                    Passes = result.Draft.Passes,
                    Warnings = result.Draft.Warnings,
                    Mended = result.Draft.Mended,
                    Seconds = result.Seconds,
                    Tree = result.Draft.Tree,
                },
            };
    }

    private JobResult Transform(
        string outputPath,
        ProofKind? kind,
        bool needsFigures,
        Func<Document, Draft, FileFormat, Draft> edit
    )
    {
        long start = Stopwatch.GetTimestamp();
        using ProofOutput output = ProofOutput.Prepare(outputPath, OutputFormat, Path);
        using var spool = new ViprSpool();
        (FileSummary before, Draft result) = Read(spool, (document, input) =>
        {
            output.Format ??= input.Format;
            Draft draft = Certify(Checking(document), kind);
            input.Finish();

            // The passes edit the tree in place, so it is measured first.
            FileSummary summary = (draft.Stated ?? (needsFigures ? draft.Tree!.Outline(Workers) : null)) is { } measured
                ? FileSummary.Of(Name, measured, Workers)
                : FileSummary.Of(Name, draft, Workers);
            draft = edit(document, draft, output.Format.Value);
            return (
                summary with
                {
                    Bytes = input.BytesRead,
                    Steps = draft.Steps,
                },
                summary.Figures is null ? draft : draft.Flattened(Workers)
            );
        });
        FileSummary after = Guarded(() => output.Write(result, Workers), prefix: "");
        return new(before, after, result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private Draft Certify(Document document, ProofKind? kind)
    {
        Draft draft = kind switch
        {
            ProofKind.Branching => document.ToTree(Mend, Workers),
            ProofKind.CuttingPlanes => document.ToCuts(Mend, Workers),
            _ => document.Certify(Mend, Workers),
        };
        return draft.Stated?.Comment?.Contains('\ufffd', StringComparison.Ordinal) == true
            ? draft with
            {
                Warnings = [.. draft.Warnings, "the comment was not saved as UTF-8, so some of its letters are lost"],
            }
            : draft;
    }

    private Document Checking(Document document)
    {
        Workers.Stage?.Invoke("checking");
        return document;
    }

    private T Read<T>(ViprSpool spool, Func<Document, InputFile, T> action) =>
        Guarded(
            () =>
            {
                Workers.Stage?.Invoke("reading");
                using InputFile input = Source is null ? InputFile.Open(Path, Limits) : InputFile.Open(Source(), Limits);
                T result = action(Document.Open(input, spool, Limits, Workers), input);
                input.Finish();
                return result;
            },
            prefix: $"{Name}: "
        );

    private T Guarded<T>(Func<T> work, string prefix)
    {
        try
        {
            return work();
        }
        catch (ProofException failure) when (prefix.Length > 0)
        {
            throw failure switch
            {
                InvalidProofException => new InvalidProofException(prefix + failure.Message),
                TargetNotMetException => new TargetNotMetException(prefix + failure.Message),
                _ => new BadInputException(prefix + failure.Message, failure),
            };
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            throw new BadInputException($"{Name}: there is not enough memory for this proof", failure);
        }
    }
}
