using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests;

/// <summary>
/// Reads the folders' references off the source, where each folder is a namespace and unused usings do not compile.
/// </summary>
public partial class LayoutTests
{
    private static readonly (string Folder, string Text)[] Sources =
    [
        .. Directory
            .GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Select(path => (NamespaceOf(Path.GetDirectoryName(path)!), File.ReadAllText(path))),
    ];

    private static readonly Dictionary<string, HashSet<string>> References = Sources
        .GroupBy(source => source.Folder)
        .ToDictionary(folder => folder.Key, folder => folder.SelectMany(source => Used(source.Folder, source.Text)).ToHashSet());

    [Fact]
    public void Each_folder_is_its_own_namespace() =>
        Sources
            .Where(source => source.Text.Contains("\nnamespace ", StringComparison.Ordinal))
            .Should()
            .NotBeEmpty()
            .And.AllSatisfy(source => source.Text.Should().Contain($"\nnamespace {source.Folder};"));

    [Fact]
    public void No_folders_form_a_cycle() =>
        References.Keys.Where(folder => ReachedFrom(folder).Contains(folder)).Should().BeEmpty();

    [Fact]
    public void The_checker_rests_on_exact_numbers_and_the_proof_model_alone()
    {
        ReachedFrom("ProofRecompiler.Checking").Should().BeEquivalentTo("ProofRecompiler.Numbers", "ProofRecompiler.Proofs");
        Sources
            .Where(source => source.Folder == "ProofRecompiler.Checking")
            .Should()
            .AllSatisfy(source => Comment().Replace(source.Text, "").Should().NotMatchRegex(@"\b(double|float|ToDouble)\b"));
    }

    private static string NamespaceOf(string folder) =>
        Path.GetRelativePath(Path.Combine(Repository.Root, "src"), folder)
            .Replace(Path.DirectorySeparatorChar, '.')
            .Replace("ProofRecompiler.Core", "ProofRecompiler", StringComparison.Ordinal);

    /// <summary>The folders that a file imports, and those above it whose types it names, which need no import.</summary>
    private static IEnumerable<string> Used(string folder, string text)
    {
        HashSet<string> words = [.. Word().Matches(Comment().Replace(text, "")).Select(word => word.Value)];
        IEnumerable<string> above = Sources
            .Where(outer =>
                folder.StartsWith($"{outer.Folder}.", StringComparison.Ordinal)
                && Declaration().Matches(outer.Text).Any(type => words.Contains(type.Groups[1].Value))
            )
            .Select(outer => outer.Folder);
        return Import().Matches(text).Select(import => import.Groups[1].Value).Concat(above).Where(used => used != folder);
    }

    private static HashSet<string> ReachedFrom(string folder)
    {
        HashSet<string> reached = [];
        for (var pending = new Stack<string>([folder]); pending.TryPop(out string? next);)
        {
            References[next].Where(reached.Add).ToList().ForEach(pending.Push);
        }

        return reached;
    }

    [GeneratedRegex(@"^using (ProofRecompiler[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(
        @"^(?:public|internal)(?: [a-z]+)* (?:class|struct|record|interface|enum) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w*")]
    private static partial Regex Word();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
