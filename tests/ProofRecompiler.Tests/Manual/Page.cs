using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Manual;

/// <summary>The README or a page of the manual, by its path from the root of the checkout.</summary>
internal sealed partial record Page(string Name)
{
    public static Page Readme { get; } = new("README.md");

    public static Page[] Manual { get; } =
    [
        .. Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(path => new Page($"docs/{Path.GetFileName(path)}")),
    ];

    public string Text => File.ReadAllText(Path.Combine(Repository.Root, Name));

    /// <summary>The targets of the links and pictures that point into the checkout.</summary>
    public IEnumerable<string> Links =>
        Link()
            .Matches(Code().Replace(Text, ""))
            .Select(link => link.Groups[1].Value)
            .Where(target => !target.Contains("://", StringComparison.Ordinal));

    public IEnumerable<string> Anchors =>
        Heading()
            .Matches(Text)
            .Select(heading =>
                string.Concat(
                        heading
                            .Groups[1]
                            .Value.Replace(' ', '-')
                            .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')
                    )
                    .ToLowerInvariant()
            );

    /// <summary>
    /// The fenced blocks of one language. The comment "not run: reason" on the line above leaves a block out, and
    /// "needs: program" makes a shell block depend on that program.
    /// </summary>
    public IEnumerable<string> Blocks(string language, bool evenIfNotRun = false) =>
        Block()
            .Matches(Text)
            .Where(block =>
                block.Groups["language"].Value == language && (evenIfNotRun || block.Groups["mark"].Value != "not run")
            )
            .Select(block =>
                block.Groups["mark"].Value == "needs"
                    ? $"if command -v {block.Groups["detail"].Value} >/dev/null; then\n{block.Groups["body"].Value}fi\n"
                    : block.Groups["body"].Value
            );

    [GeneratedRegex(
        @"^(<!-- (?<mark>not run|needs): (?<detail>.+?) -->\n+)?```(?<language>\w+)\n(?<body>(.*\n)*?)```$",
        RegexOptions.Multiline
    )]
    private static partial Regex Block();

    [GeneratedRegex("```.*?```|`[^`]*`", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
