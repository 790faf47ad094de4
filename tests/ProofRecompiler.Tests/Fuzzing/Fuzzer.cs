using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Fuzzing;

/// <summary>Feeds mutants to a target, and breeds from each that draws a new kind of message.</summary>
internal static partial class Fuzzer
{
    private const int ShortRun = 2000;
    private const int LongestParent = 4000;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Runs the target, which returns on input that it accepts and throws a <see cref="ProofException"/> on other input. Returns
    /// a summary.
    /// </summary>
    public static string Run(byte[][] seeds, string[] words, Action<byte[]> target, bool canBeInvalid = true)
    {
        var random = new Random(Setting("SEED") ?? 1);
        int? seconds = Setting("SECONDS");
        var mutator = new Mutator(random, words);
        List<byte[]> parents = [.. seeds];
        HashSet<string> messages = [];
        var outcomes = new int[4];
        var clock = Stopwatch.StartNew();
        byte[] current = [];
        int cases = 0;
        Task work = Task.Factory.StartNew(Loop, TaskCreationOptions.LongRunning);
        for (int seen = -1; Task.WaitAny([work], Patience) < 0; seen = cases)
        {
            cases.Should().NotBe(seen, "no input may hang, but this one does: {0}", Show(current));
        }

        if (work.Exception?.InnerException is { } failure)
        {
            Assert.Fail($"{failure}\nCase {cases}: {Show(current)}");
        }

        outcomes[..3]
            .Where((_, code) => canBeInvalid || code != 1)
            .Should()
            .AllSatisfy(count => count.Should().BePositive("the mutants must be valid, invalid and malformed by turns"));
        return $"{cases} cases in {clock.Elapsed.TotalSeconds:0} s: {outcomes[0]} valid, {outcomes[1]} invalid, {outcomes[2]} malformed; {messages.Count} kinds of message";

        void Loop()
        {
            for (; seconds is null ? cases < ShortRun : clock.Elapsed.TotalSeconds < seconds; cases++)
            {
                byte[] mutant = mutator.Mutate(Parent(), Parent());
                (int exitCode, string kind) = Try(target, current = mutator.Wrap(mutant));
                outcomes[exitCode]++;
                if (mutant.Length <= LongestParent && (exitCode == 0 ? random.Next(16) == 0 : messages.Add(kind)))
                {
                    parents.Add(mutant);
                }
            }
        }

        byte[] Parent() => random.Next(2) == 0 ? seeds[random.Next(seeds.Length)] : parents[random.Next(parents.Count)];
    }

    private static (int ExitCode, string Kind) Try(Action<byte[]> target, byte[] input)
    {
        try
        {
            target(input);
            return (0, "");
        }
        catch (ProofException refusal)
            when (!refusal.Message.Contains("is a bug", StringComparison.Ordinal)
                && refusal.GetBaseException() is not OutOfMemoryException
            )
        {
            return (refusal.ExitCode, Particulars().Replace(refusal.Message, ""));
        }
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable($"PROOF_RECOMPILER_FUZZ_{name}") is { } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;

    private static string Show(byte[] input) =>
        Ascii.IsValid(input) && !input.Contains((byte)0)
            ? Encoding.ASCII.GetString(input)
            : $"(base64) {Convert.ToBase64String(input)}";

    [GeneratedRegex(@""".*""|\(.*\)|\S*[^a-z ]\S*|\b\w\b| ", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Particulars();
}
