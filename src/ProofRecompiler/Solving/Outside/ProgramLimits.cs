namespace ProofRecompiler.Solving.Outside;

/// <summary>What an outside program may use. It is killed once it passes any of these.</summary>
internal sealed record ProgramLimits
{
    /// <summary>Above this a solver is more likely running away than nearing an answer.</summary>
    private const long MostMemory = 8L << 30;

    /// <summary>As much as an input may have by default.</summary>
    private const long MostDisk = 16L << 30;

    /// <summary>Null for no limit.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The resident bytes of it and its children; null for <see cref="DefaultMemory"/>.</summary>
    public long? Memory { get; init; }

    /// <summary>The bytes in its folder; null for <see cref="DefaultDisk"/>.</summary>
    public long? Disk { get; init; }

    /// <summary>8 GiB, or half of what the machine or container has for programs if that is less.</summary>
    public static long DefaultMemory => Math.Min(MostMemory, GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes / 2);

    /// <summary>16 GiB, or half of the free space if that is less.</summary>
    public static long DefaultDisk(ScratchFolder folder) =>
        Math.Min(MostDisk, folder.Size + (new DriveInfo(folder.Root).AvailableFreeSpace / 2));
}
