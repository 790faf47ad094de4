using System.Diagnostics;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Models;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Saving.Models;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>The work of core: verifies a proof, finds what it uses, and may write that as a model.</summary>
internal sealed record CoreJob(Source Input, Limits Limits)
{
    /// <summary>
    /// Where the model goes: a name that ends in .lp or .mps, or "-" for LP on standard output. Null for nowhere.
    /// </summary>
    public string? Output { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    public (Validity Validity, UsedParts Parts) Run(Workers workers)
    {
        bool isMps = Output is not (null or "-") && IsMps(Output);
        using AtomicFile? file = Output is null ? null : AtomicFile.Prepare(Output, Input.Path);
        Validity validity = new VerifyJob(Input, Limits) { TimeLimit = TimeLimit }.Run(workers);
        (bool[] usesRow, bool[] usesInteger) = validity.Claim.Uses();
        var parts = new UsedParts(validity.Claim.Problem, usesRow, usesInteger);
        if (file is null)
        {
            return (validity, parts);
        }

        if (parts.Problem.Ellipsoid is not null)
        {
            throw new BadInputException("the problem has an ellipsoid, which a linear model cannot state") { File = Input.Name };
        }

        workers.Stage?.Invoke("writing the model");
        var model = new CoreModel(parts, isMps ? ModelNames.ForMps : ModelNames.ForLp);
        file.Write(stream => Write(model, isMps, stream), written => Check(validity.Claim, written, workers));
        validity.Remarks.Warnings.AddRange(WarningsOf(model).Select(warning => $"{file.Name}: {warning}"));
        return (validity, parts);
    }

    private static bool IsMps(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MPS" => true,
            ".LP" => false,
            _ => throw new BadInputException("the name of a model must end in .lp or .mps") { File = path },
        };

    private static void Write(CoreModel model, bool isMps, Stream stream)
    {
        using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        Action write = isMps ? new MpsWriter(model, text).Write : new LpWriter(model, text).Write;
        write();
    }

    /// <summary>
    /// The file takes its name only if the verifier finds the proof's whole claim to hold of it, as it is read back.
    /// </summary>
    private static void Check(VerifiedClaim claim, Stream written, Workers workers)
    {
        Problem model = Model.Read(new(written, Limits.None), workers.Cancellation).Problem;
        VerifiedClaim carried = claim.In(model, [.. Enumerable.Range(0, claim.Problem.Dimension)], mismatch =>
            throw new UnreachableException($"The proof is not about its own core: {mismatch}")
        );
        if (!carried.Problem.Claim.Implies(claim.Problem.Claim))
        {
            throw new UnreachableException("The proof shows less of its own core.");
        }
    }

    private static IEnumerable<string> WarningsOf(CoreModel model)
    {
        if (model.Renamed.ToArray() is [var (original, written), ..] renamed)
        {
            yield return $"{Excerpt.Of(original)} is written as {Excerpt.Of(written)}, a name that solvers can read"
                + (renamed.Length > 1 ? $"; the file's comments list all {renamed.Length} such changes" : "");
        }

        if (model.HasFraction)
        {
            yield return "the objective has a coefficient that no decimal states, so it is written as p/q; not every solver reads that";
        }
    }
}
