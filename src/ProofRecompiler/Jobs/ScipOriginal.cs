using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Loading;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Passes.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>The file NAME_ori, in which SCIP states the problem as it was before presolving.</summary>
internal static class ScipOriginal
{
    /// <summary>The problem and claim of a certificate, whose steps are not read.</summary>
    public static Problem ProblemOf(InputFile input) =>
        new ViprReader(input, new ViprAssistant(new(), FaultPolicy.Refuse, Workers.Serial)).View.Claim.Problem;

    public static void WarnIfPresolved(Problem proven, Source input, Limits limits, Remarks remarks, Workers workers)
    {
        string packing = OutputName.Of(input.Path).Packing,
            stem = $"{input.Path[..^packing.Length]}_ori";
        if (
            input.Open is not null
            || proven.Layout is null
            || Array.Find([stem, stem + packing], path => new FileInfo(path) is { Exists: true, Length: > 0 }) is not { } beside
        )
        {
            return;
        }

        try
        {
            Problem original = new Source(beside).Read(limits, workers, opened => ProblemOf(opened.File));
            int[] columns = ColumnMatcher.Guesses(proven, original)[0];
            var image = new ModelImage(proven, original, columns);
            if (
                columns.Contains(-1)
                || proven.Dimension != original.Dimension
                || MismatchText.HalfSpaces(proven) != MismatchText.HalfSpaces(original)
                || proven.Constraints.Any(row => row.Row.Count > 1 && image.SourceOf(image.Of(row.Row)) is null)
            )
            {
                remarks.Warnings.Add($"{beside} states the problem before presolving, and differs. {MismatchText.Presolved}");
            }
        }
        catch (ProofException)
        {
            // The user did not name that file, so its faults are not this job's.
        }
    }
}
