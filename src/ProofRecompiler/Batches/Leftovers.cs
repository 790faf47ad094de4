using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Batches;

/// <summary>The temporary files that a killed run could not delete.</summary>
internal static class Leftovers
{
    /// <summary>
    /// Deletes those of one shard's outputs. Other shards may be writing to the same folders, from other machines.
    /// </summary>
    public static void Sweep(BatchPlan plan, IReadOnlyCollection<BatchInput> own)
    {
        HashSet<BatchInput> owned = [.. own];
        foreach (
            IGrouping<string, BatchInput> folder in plan.Inputs.GroupBy(input => Path.GetDirectoryName(plan.OutputPath(input))!)
        )
        {
            Attempt(() =>
            {
                foreach (string file in folder.Any(owned.Contains) ? Directory.GetFiles(folder.Key, ".*.tmp") : [])
                {
                    BatchInput[] sources = [.. folder.Where(input => TemporaryFile.IsLeftover(file, plan.OutputPath(input)))];
                    if (sources.Length > 0 && sources.All(owned.Contains))
                    {
                        // The exclusive open fails on a file that a live run is writing.
                        Attempt(() =>
                            new FileStream(
                                file,
                                FileMode.Open,
                                FileAccess.Read,
                                FileShare.None,
                                0,
                                FileOptions.DeleteOnClose
                            ).Dispose()
                        );
                    }
                }
            });
        }
    }

    private static void Attempt(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A leftover that stays is hidden, and harms no output.
        }
    }
}
