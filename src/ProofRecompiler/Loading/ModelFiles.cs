using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>Reads models for a job.</summary>
internal static class ModelFiles
{
    /// <exception cref="BadInputException">The file is no linear model; the message starts with its name.</exception>
    public static Problem Read(Source source, Limits limits, Remarks remarks, Workers workers)
    {
        workers.Stage?.Invoke("reading the model");
        return source.Read(limits, workers, input => Read(input.File, source.Name, remarks, workers)).Problem;
    }

    public static Model Read(InputFile input, string name, Remarks remarks, Workers workers)
    {
        var model = Model.Read(input, workers.Cancellation);
        remarks.Warnings.AddRange(model.Warnings.Select(warning => $"{name}: {warning}"));
        return model;
    }
}
