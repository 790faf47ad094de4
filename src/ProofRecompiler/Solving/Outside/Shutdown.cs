namespace ProofRecompiler.Solving.Outside;

/// <summary>What must not outlast this process: temporary files and folders, and outside programs.</summary>
internal static class Shutdown
{
    private static readonly LinkedList<Action> Cleanups = [];
    private static bool hasBegun;

    /// <summary>Makes something, and has <see cref="Begin"/> clear it away until the registration is disposed.</summary>
    /// <exception cref="OperationCanceledException">The process is ending, so nothing was made.</exception>
    public static (T Made, IDisposable Registration) Guard<T>(Func<T> make, Action<T> clear)
    {
        lock (Cleanups)
        {
            T made = hasBegun ? throw new OperationCanceledException() : make();
            return (made, new Registration(Cleanups.AddFirst(() => clear(made))));
        }
    }

    /// <summary>Clears all away, the newest first, and lets nothing be made after. For a process that is about to end.</summary>
    public static void Begin()
    {
        lock (Cleanups)
        {
            hasBegun = true;
            Array.ForEach([.. Cleanups], Attempt);
        }
    }

    /// <summary>Tidies up where the file system allows. What stays is hidden or temporary, and harms no output.</summary>
    public static void Attempt(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException) { }
    }

    private sealed class Registration(LinkedListNode<Action> cleanup) : IDisposable
    {
        public void Dispose()
        {
            lock (Cleanups)
            {
                cleanup.List?.Remove(cleanup);
            }
        }
    }
}
