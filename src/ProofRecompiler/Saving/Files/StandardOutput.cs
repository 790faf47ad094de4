using Microsoft.Win32.SafeHandles;

namespace ProofRecompiler.Saving.Files;

/// <summary>
/// Standard output as a stream that reports a closed pipe, which the console's own stream passes over in silence.
/// </summary>
internal static class StandardOutput
{
    public static Stream Open()
    {
        if (!OperatingSystem.IsWindows())
        {
            // On a regular file a FileStream keeps its own offset, and the shell's next command would write over our bytes.
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
