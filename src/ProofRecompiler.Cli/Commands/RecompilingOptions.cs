using System.CommandLine;
using ProofRecompiler.Recompiling;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The options that say how to recompile.</summary>
internal sealed class RecompilingOptions
{
    private readonly Option<Strategy?> strategy = OptionKinds.Choice(
        "--strategy",
        "Which passes run [default: auto]",
        ("auto", Strategy.Auto),
        ("tight", Strategy.Tight),
        ("paper", Strategy.Paper)
    );

    private readonly Option<int?> maxBits = OptionKinds.Count(
        "--max-bits",
        "B",
        "Fit every branch's numbers in B bits, or exit 3"
    );
    private readonly Option<TimeSpan?> timeLimit = OptionKinds.Seconds(
        "--time-limit",
        "Cut the optional passes short; exit 3 if the rest cannot finish"
    );
    private readonly Option<bool> box = OptionKinds.Flag(
        "--box",
        "Add bounds for unbounded integer variables, which changes the claim"
    );
    private readonly Option<bool> mend = MendOption();

    public RecompilingOptions(Command command) => Array.ForEach<Option>([strategy, maxBits, timeLimit, box, mend], command.Add);

    public static Option<bool> MendOption() =>
        OptionKinds.Flag("--mend", "Derive afresh each wrong step or certificate whose leaf is empty");

    public RecompileOptions Read(ParseResult arguments) =>
        new()
        {
            Strategy = arguments.GetValue(strategy) ?? Strategy.Auto,
            MaxBits = arguments.GetValue(maxBits),
            TimeLimit = arguments.GetValue(timeLimit),
            Box = arguments.GetValue(box),
        };

    public bool Mend(ParseResult arguments) => arguments.GetValue(mend);
}
