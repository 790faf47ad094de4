using System.Text;
using System.Text.RegularExpressions;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Lean;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Saving.Lean;

/// <summary>
/// A folder that `lake build` checks: the checker, a module for each proof, and a root module that imports them all. Any number of
/// runs may add proofs to it, also at the same time.
/// </summary>
internal sealed partial class LeanProject(string folder)
{
    /// <summary>How the module of a proof begins.</summary>
    public const string Mark = "-- Claim: ";

    private const string RootHead = "-- Imports each proof of this project. proof-recompiler writes this file again whenever it adds one.\n";

    private const string NotOurs = "proof-recompiler did not write this file, and would replace it";

    private const string Toolchain = "leanprover/lean4:v4.33.0\n";

    private const string Lakefile = $$"""
        name = "proofs"
        defaultTargets = ["{{LeanSource.Library}}"]
        leanOptions = { autoImplicit = false }

        [[lean_lib]]
        name = "{{LeanSource.Library}}"

        """;

    private string Modules => Path.Combine(folder, LeanSource.Library);

    private string Root => $"{Modules}.lean";

    private string Checker => Path.Combine(folder, LeanSource.PathOf(LeanSource.CheckerModule));

    /// <summary>The file of the module with a namespace's theorem, from the project's folder.</summary>
    public static string FileOf(string space) => LeanSource.PathOf($"{LeanSource.Library}.{space}");

    /// <summary>Finds out, ahead of the long work, that the folder can take a proof's module.</summary>
    /// <exception cref="BadInputException">It cannot.</exception>
    public void Prepare(string file) =>
        Guarded(() =>
        {
            _ = folder is "-" or "" || File.Exists(folder) ? throw new BadInputException("--lean-project needs a folder") { File = folder } : 0;
            MustBeginWith(Checker, LeanSource.SharedChecker, "this is another release's checker, or has been changed");
            MustBeginWith(Root, RootHead, NotOurs);
            MustBeginWith(file, Mark, NotOurs);
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        });

    /// <summary>Writes the further modules of a proof, in place of those of an earlier proof.</summary>
    public void AddParts(string file, Dictionary<string, string> modules) =>
        Guarded(() =>
        {
            string parts = file[..^".lean".Length];
            IEnumerable<string> earlier = Directory.Exists(parts) ? Directory.GetFiles(parts) : [];
            earlier.Where(part => PartFile().IsMatch(Path.GetFileName(part)) && !IsProof(part)).ToList().ForEach(File.Delete);
            foreach ((string module, string text) in modules)
            {
                Directory.CreateDirectory(parts);
                Write(Path.Combine(folder, LeanSource.PathOf(module)), text);
            }
        });

    /// <summary>Writes the shared files that are missing, and a root module for the proofs that the folder holds.</summary>
    public void Complete() =>
        Guarded(() =>
        {
            MustBeginWith(Root, RootHead, NotOurs);
            Directory.CreateDirectory(Modules);
            WriteIfNew(Checker, LeanSource.SharedChecker);
            WriteIfNew(Path.Combine(folder, "lean-toolchain"), Toolchain);
            if (!File.Exists(Path.Combine(folder, "lakefile.lean")))
            {
                WriteIfNew(Path.Combine(folder, "lakefile.toml"), Lakefile);
            }

            // Another run may add a proof meanwhile, so this ends only with a look that finds no change.
            for (string text; (text = RootHead + Imports()) != (File.Exists(Root) ? File.ReadAllText(Root) : null);)
            {
                Write(Root, text);
            }
        });

    /// <summary>Another run may delete an earlier proof's part at any time.</summary>
    private static bool IsProof(string file)
    {
        try
        {
            return BeginsWith(file, Mark);
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    private static bool BeginsWith(string file, string start)
    {
        using StreamReader reader = File.OpenText(file);
        var head = new char[2 * start.Length];
        return new string(head, 0, reader.ReadBlock(head)).ReplaceLineEndings("\n").StartsWith(start, StringComparison.Ordinal);
    }

    private static void MustBeginWith(string file, string start, string fault) =>
        _ = File.Exists(file) && !BeginsWith(file, start)
            ? throw new BadInputException($"{fault}; move it away, or choose another folder") { File = file }
            : 0;

    private static void Write(string path, string text)
    {
        using var file = AtomicFile.Prepare(path);
        file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    private static void WriteIfNew(string file, string text)
    {
        if (!File.Exists(file))
        {
            Write(file, text);
        }
    }

    private string Imports() =>
        string.Concat(
            Directory
                .EnumerateFiles(Modules, "*.lean", SearchOption.AllDirectories)
                .Where(file => Path.GetFileName(file)[0] != '.' && IsProof(file))
                .Select(file => Path.GetRelativePath(folder, file)[..^".lean".Length].Replace(Path.DirectorySeparatorChar, '.'))
                .Select(module => $"import {LeanSource.Spelled(module)}\n")
                .Order(StringComparer.Ordinal)
        );

    private void Guarded(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"cannot be written: {FileFault.Cause(failure)}", failure) { File = folder };
        }
    }

    [GeneratedRegex(@"\A(Statement|Data|Part[0-9]+)\.lean\z")]
    private static partial Regex PartFile();
}
