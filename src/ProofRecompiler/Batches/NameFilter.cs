using Microsoft.Extensions.FileSystemGlobbing;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Batches;

/// <summary>The include and exclude globs, on names relative to the input folder.</summary>
internal sealed class NameFilter(FileKind kind, IEnumerable<string> include, IEnumerable<string> exclude)
{
    private readonly Glob[] includes = [.. include.Select(pattern => new Glob(pattern))];
    private readonly Glob[] excludes = [.. exclude.Select(pattern => new Glob(pattern))];

    /// <summary>The globs that have matched nothing so far, which are likely mistyped.</summary>
    public IEnumerable<string> Unused => includes.Concat(excludes).Where(glob => !glob.IsUsed).Select(glob => glob.Pattern);

    /// <summary>The files so far that were not taken for their endings alone.</summary>
    public List<string> PassedOver { get; } = [];

    public bool Takes(string file)
    {
        bool isIncluded = includes.Length == 0 ? kind.Has(file) : Any(includes, glob => glob.Includes(file, kind));
        if (!isIncluded && includes.Length == 0 && !excludes.Any(glob => glob.Names(file) || glob.Holds(file)))
        {
            PassedOver.Add(file);
        }

        return isIncluded && !Any(excludes, glob => glob.Names(file) || glob.Holds(file));
    }

    /// <summary>Whether the folder is excluded with all that it holds.</summary>
    public bool Excludes(string folder) => excludes.Any(glob => glob.Holds($"{folder}/file"));

    // Tries every glob, so that none counts as unused merely because an earlier one matched.
    private static bool Any(Glob[] globs, Func<Glob, bool> matches) =>
        globs.Aggregate(false, (found, glob) => matches(glob) || found);

    /// <summary>
    /// As in .gitignore, a pattern without a slash applies at any depth, and a folder stands for all that it holds.
    /// </summary>
    private sealed class Glob
    {
        private readonly Matcher file = new();
        private readonly Matcher folder = new();

        public Glob(string pattern)
        {
            Pattern = pattern;
            string path = pattern.TrimEnd('/');
            if (path.Length == 0 || path.Split('/', '\\').Contains(".."))
            {
                throw new BadInputException($"the glob {Excerpt.Of(pattern)} must name something inside the input folder");
            }

            path = path.Contains('/', StringComparison.Ordinal) ? path : $"**/{path}";
            file.AddInclude(path);
            folder.AddInclude($"{path}/**/*");
        }

        public string Pattern { get; }

        public bool IsUsed { get; private set; }

        /// <summary>A file with an unknown ending is taken only by a pattern that spells out how the name ends.</summary>
        public bool Includes(string name, FileKind kind) =>
            kind.Has(name) ? Names(name) || Holds(name) : !Pattern.EndsWith('*') && Names(name);

        public bool Names(string name) => Matches(file, name);

        public bool Holds(string name) => Matches(folder, name);

        private bool Matches(Matcher matcher, string name)
        {
            bool matches = matcher.Match("/inputs", name).HasMatches;
            IsUsed |= matches;
            return matches;
        }
    }
}
