using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Loading;
using ProofRecompiler.Passes.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>What verify has found in a file that passes.</summary>
/// <param name="Remarks">What the check took, and what the user should know.</param>
/// <param name="Sha256">Of the file, where it was asked for.</param>
/// <param name="Matched">The files whose problem it is about.</param>
internal abstract record Finding(Remarks Remarks, string? Sha256, IReadOnlyList<string> Matched);

/// <summary>What a valid file proves: about the model, where one was given.</summary>
internal sealed record Validity(VerifiedClaim Claim, Remarks Remarks, string? Sha256, IReadOnlyList<string> Matched)
    : Finding(Remarks, Sha256, Matched);

/// <summary>The work of verify on one proof. Every failure is a <see cref="ProofException"/>.</summary>
internal sealed record VerifyJob(Source Input, Limits Limits)
{
    /// <summary>A proof or formula whose problem and claim the proof must state, or a model.</summary>
    public string? Against { get; init; }

    public string? Model { get; init; }

    public Expectation? Expected { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    public bool Hashes { get; init; }

    /// <summary>The claim as it is about a model.</summary>
    /// <exception cref="InvalidProofException">The proof is not about it.</exception>
    public static VerifiedClaim OnModel(VerifiedClaim claim, Problem model) =>
        ColumnMatcher.FirstAccepted(claim.Problem, model, columns =>
            claim.In(model, columns, mismatch => new MismatchText(claim.Problem, model, columns).Of(mismatch))
        );

    /// <summary>Warns where a valid file shows less than its user is likely to think.</summary>
    public static void WarnOfLittle(Problem problem, Source input, Remarks remarks)
    {
        if (problem.Claim.IsEmpty)
        {
            remarks.Warnings.Add(
                "nothing is proved: the file's claim holds of any problem; the solver may have been stopped early"
            );
        }
        else if (!problem.Claim.NeedsProof)
        {
            string why = input.Path.Contains("_ori", StringComparison.Ordinal)
                ? ". SCIP writes no steps to an _ori file, and no other file where presolving solves the model; use certify"
                : "";
            remarks.Warnings.Add($"the file only shows a solution, and proves no bound{why}");
        }
    }

    /// <summary>Refuses a Lean file.</summary>
    public Validity Run(Workers workers) => (Validity)Run(workers, takesLean: false);

    public Finding Run(Workers workers, bool takesLean) =>
        new[] { Input.Path, Against, Model }.Count(path => path == "-") > 1
            ? throw new BadInputException("standard input cannot be both the proof and the original")
            : new Deadline(Input, TimeLimit).Run(workers, (timed, remarks) =>
            {
                timed.Stage?.Invoke("reading");
                return Input.Read<Finding>(
                    Limits,
                    timed,
                    input => takesLean && input.File.Format == FileFormat.Lean
                        ? StatementJob.Run(this, input, remarks, timed)
                        : Check(input, timed, remarks),
                    Hashes
                );
            });

    private Validity Check(OpenedInput input, Workers workers, Remarks remarks)
    {
        ProofLoader.RequireProof(input.File);
        workers.Stage?.Invoke("checking");
        var stated = VerifiedClaim.Of(input.File, new GapFiller(remarks, workers), workers);
        string? sha256 = input.Raw.Finish();
        VerifiedClaim claim = Against is null ? stated : Compare(stated, Against, isModel: false, remarks, workers);
        claim = Model is null ? claim : Compare(stated, Model, isModel: true, remarks, workers);
        WarnOfLittle(claim.Problem, Input, remarks);
        if (claim == stated)
        {
            ScipOriginal.WarnIfPresolved(stated.Problem, Input, Limits, remarks, workers);
        }

        if (Expected is { } expected)
        {
            claim.MustShow(expected);
        }

        return new(claim, remarks, sha256, [.. new[] { Against, Model }.OfType<string>()]);
    }

    /// <summary>Returns the claim as it is about the other file.</summary>
    private VerifiedClaim Compare(VerifiedClaim claim, string path, bool isModel, Remarks remarks, Workers workers)
    {
        workers.Stage?.Invoke($"reading {path}");
        object other = new Source(path).Read<object>(Limits, workers, opened => opened.File switch
            {
                var file when isModel || file.IsModel => ModelFiles.Read(
                    file,
                    path,
                    remarks,
                    workers
                ),
                { Format: FileFormat.Dimacs } file => DimacsReader.Read(file.Stream, file.Limits, workers),
                { Format: FileFormat.Lean } => throw new BadInputException("a Lean file cannot be the original"),
                { Format: FileFormat.Json } file => JsonProofReader.Read(file.Stream, file.Limits, workers).Problem,
                var file => ScipOriginal.ProblemOf(file),
            });
        string? swapped = other is Problem original ? ProblemComparison.SwappedName(claim.Problem, original) : null;
        try
        {
            switch (other)
            {
                case Formats.Models.Model { Problem: var model }:
                    return OnModel(claim, model);
                case CnfFormula formula:
                    claim.MustRefute(formula);
                    return claim;
                default:
                    claim.MustProve((Problem)other);
                    remarks.Warnings.AddRange(swapped is null ? [] : [$"against {path}, {swapped}"]);
                    return claim;
            }
        }
        catch (InvalidProofException failure)
        {
            string subject = other is Formats.Models.Model ? "the model" : "the problem and claim of";
            throw new InvalidProofException(
                $"it is not about {subject} {path}: {failure.Message}{(swapped is null ? "" : $"; {swapped}")}"
            );
        }
    }
}
