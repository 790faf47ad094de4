using System.CommandLine;
using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Jobs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Cli.Commands;

/// <summary>Reads a family's arguments and builds its proof.</summary>
internal delegate Proof Prover(ParseResult arguments, Session session);

/// <summary>One family under <c>generate</c>. Each method that declares an argument returns the way to read it.</summary>
internal sealed class FamilyCommand : ToolCommand
{
    private readonly OutputOptions output;
    private readonly Prover prove;
    private Argument<string>? file;

    /// <param name="name">What the user types.</param>
    /// <param name="example">Arguments for the help.</param>
    /// <param name="description">One sentence for the help.</param>
    /// <param name="declare">Declares the arguments.</param>
    public FamilyCommand(string name, string example, string description, Func<FamilyCommand, Prover> declare)
        : base(name, description, $"generate {name} {example} -o proof.json")
    {
        output = new(this);
        prove = declare(this);
    }

    public Func<ParseResult, int> Count(string name, string meaning, int least, int most, bool isEven = false)
    {
        string range = $"{(isEven ? "an even" : "a whole")} number from {least} to {most}";
        Func<ParseResult, Integer> read = Number(name, meaning, range, value =>
            value >= least && value <= most && !(isEven && long.IsOddInteger(value.Small))
        );
        return arguments => (int)read(arguments).Small;
    }

    public Func<ParseResult, Integer> Number(string name, string meaning, string expected, Func<Integer, bool> accepts)
    {
        var argument = new Argument<string>(name) { Description = $"{meaning}: {expected}" };
        Add(argument);
        return arguments =>
        {
            string text = arguments.GetRequiredValue(argument);
            return
                NumberParser.TryParse(Encoding.UTF8.GetBytes(text), new(), out Fraction value) is null
                && value.IsInteger
                && accepts(value.Numerator)
                ? value.Numerator
                : throw new BadInputException($"generate {Name}: {name} must be {expected}, not {Excerpt.Of(text)}");
        };
    }

    public Func<ParseResult, int> Seed()
    {
        Option<int?> seed = OptionKinds.Count("--seed", "S", "Decides the random choices [default: 1]", least: 0);
        Add(seed);
        return arguments => arguments.GetValue(seed) ?? 1;
    }

    public Func<ParseResult, bool> Flag(string name, string description)
    {
        Option<bool> flag = OptionKinds.Flag(name, description);
        Add(flag);
        return arguments => arguments.GetValue(flag);
    }

    public Func<ParseResult, string> File(string name, string description)
    {
        Add(file = new(name) { Description = description });
        return arguments => arguments.GetRequiredValue(file);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        var remarks = new Remarks();
        using ProofOutput target = output.Read(arguments).Prepare(file is null ? [] : [arguments.GetRequiredValue(file)]);
        (FileSummary written, VerifiedClaim claim) = GenerateJob.Write(
            () => prove(arguments, session),
            target,
            remarks,
            session.Workers
        );
        session.Terminal.Notes(remarks.Notes);
        string nodes = written.Nodes == 1 ? "1 node" : $"{PlainText.Count(written.Nodes)} nodes";
        session.Terminal.Valid(written.Name, claim, $"written and checked, {nodes} in {PlainText.Count(written.Bytes)} bytes: ");
        return 0;
    }
}
