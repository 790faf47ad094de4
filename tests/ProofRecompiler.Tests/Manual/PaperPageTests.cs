using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Manual;

public class PaperPageTests
{
    [Fact]
    public void Every_source_file_that_the_page_names_exists()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "paper.md"));

        IEnumerable<string> files = Regex
            .Matches(page, @"`([\w/]+\.cs)`")
            .Select(match => match.Groups[1].Value)
            .Select(name =>
                (name.StartsWith("Core/", StringComparison.Ordinal) ? "ProofRecompiler." : "ProofRecompiler/") + name
            );

        files.Should().NotBeEmpty().And.OnlyContain(file => File.Exists(Path.Combine(Repository.Root, "src", file)));
    }
}
