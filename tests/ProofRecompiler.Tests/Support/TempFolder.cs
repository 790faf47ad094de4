namespace ProofRecompiler.Tests.Support;

/// <summary>A fresh folder that is deleted with all that it holds.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("proof-recompiler-test-").FullName;

    /// <summary>The files in the folder and below, hidden ones too, relative and sorted.</summary>
    public string[] Files =>
        [
            .. Directory
                .EnumerateFiles(Root, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Root, file))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The full path of a name in the folder.</summary>
    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(Root, recursive: true);
        }
        catch (IOException)
        {
            // The children of a killed program may write for a moment longer.
            Thread.Sleep(TimeSpan.FromSeconds(2));
            Directory.Delete(Root, recursive: true);
        }
    }
}
