using System.Text;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>All of a certificate before its steps.</summary>
/// <param name="Problem">With the relation to prove, and without a solution.</param>
/// <param name="Solutions">Each with the place that a message gives it.</param>
/// <param name="Given">The CON section as stated.</param>
/// <param name="StepCount">The count after DER.</param>
/// <param name="End">The offset after that count.</param>
internal sealed record ViprHeader(
    Problem Problem,
    List<(string Place, SparseVector Point)> Solutions,
    List<ViprRow> Given,
    int StepCount,
    int End
)
{
    /// <summary>Null if the header goes on past the window.</summary>
    public static ViprHeader? Parse(ViprWindow window, Limits limits)
    {
        try
        {
            return Parse(window.Text, limits);
        }
        catch (ViprSyntaxException fault)
        {
            return window.IsLast || !fault.IsAtEnd ? throw window.Malformed(fault) : null;
        }
    }

    /// <summary>No list is sized by a count, so a false count costs no memory.</summary>
    private static ViprHeader Parse(ReadOnlySpan<byte> text, Limits limits)
    {
        var scanner = new ViprScanner(text, 0, limits);
        scanner.Expect("VER"u8);
        if (scanner.Word("a version") is not [(byte)'1', (byte)'.', (byte)'0' or (byte)'1'] and var version)
        {
            throw scanner.Fault($"version {Excerpt.Of(version)} is not supported; this program reads VIPR 1.0 and 1.1");
        }

        List<string> names = [];
        for (int left = Count(ref scanner, "VAR"u8, "variables", limits.MaxVariables, "--max-variables"); left > 0; left--)
        {
            names.Add(Encoding.UTF8.GetString(scanner.Name("a variable's name")));
        }

        var rows = new ViprRowParser(names.Count);
        var isInteger = new bool[names.Count];
        int integerCount = Count(ref scanner, "INT"u8, "integer variables", limits.MaxVariables, "--max-variables");
        for (int k = 0; k < integerCount; k++)
        {
            isInteger[rows.Column(ref scanner)] = true;
        }

        scanner.Expect("OBJ"u8);
        bool maximize =
            scanner.Accept("max"u8) || (scanner.Accept("min"u8) ? false : throw scanner.Unexpected("\"min\" or \"max\""));
        rows.Objective = rows.Vector(ref scanner);

        List<ViprRow> given = [];
        List<Constraint> constraints = [];
        int rowCount = Count(ref scanner, "CON"u8, "constraints", limits.MaxNodes, "--max-nodes");
        int boundCount = scanner.Whole("the number of bounds");
        while (given.Count < rowCount)
        {
            string name = Encoding.UTF8.GetString(scanner.Name("a constraint"));
            ViprRow row = rows.Constraint(ref scanner);
            given.Add(row);
            Sense sense =
                row.Sense == 0 ? Sense.Equal
                : row.Sense < 0 ? Sense.AtMost
                : Sense.AtLeast;
            constraints.Add(new(row.Half(row.Sense > 0 ? -1 : 1), sense, name));
        }

        (bool isRange, Fraction? lower, Fraction? upper) = Relation(ref scanner);
        (Fraction? dual, Fraction? primal) = maximize ? (upper, lower) : (lower, upper);
        var objective = new Objective(maximize, rows.Objective.Reduced());
        var problem = new Problem(UniqueNames.Of(names), isInteger, [.. constraints])
        {
            Claim = isRange ? new Claim.Range(objective, dual, primal) : new Claim.Infeasible(),
            Layout = new(objective, boundCount),
        };

        List<(string, SparseVector)> solutions = [];
        int line = 1;
        for (int left = Count(ref scanner, "SOL"u8, "solutions", limits.MaxNodes, "--max-nodes"), counted = 0; left > 0; left--)
        {
            string name = Encoding.UTF8.GetString(scanner.Name("a solution"));
            (line, counted) = (line + text[counted..scanner.Position].Count((byte)'\n'), scanner.Position);
            solutions.Add(($"solution {name} (line {line})", rows.Vector(ref scanner).Reduced()));
        }

        int stepCount = Count(
            ref scanner,
            "DER"u8,
            "steps",
            Math.Min(limits.MaxNodes, Array.MaxLength - rowCount),
            "--max-nodes"
        );
        return new(problem, solutions, given, stepCount, scanner.Position);
    }

    private static int Count(ref ViprScanner scanner, ReadOnlySpan<byte> section, string things, int limit, string flag)
    {
        scanner.Expect(section);
        int count = scanner.Whole($"the number of {things}");
        return count <= limit
            ? count
            : throw scanner.Fault($"{count} {things} are more than the limit of {limit}; raise it with {flag}");
    }

    private static (bool IsRange, Fraction? Lower, Fraction? Upper) Relation(ref ViprScanner scanner)
    {
        scanner.Expect("RTP"u8);
        return scanner.Accept("infeas"u8) ? default
            : scanner.Accept("range"u8) ? (true, Side(ref scanner, isLower: true), Side(ref scanner, isLower: false))
            : throw scanner.Unexpected("\"infeas\" or \"range\"");
    }

    private static Fraction? Side(ref ViprScanner scanner, bool isLower)
    {
        string what = isLower ? "a lower bound or -inf" : "an upper bound or inf";
        ViprScanner before = scanner;
        ReadOnlySpan<byte> word = scanner.Word(what);
        if (NumberParser.IsInfinite(word))
        {
            return word[0] == '-' == isLower
                ? default(Fraction?)
                : throw scanner.Fault("the range says that the solver found the model unbounded, which VIPR cannot prove");
        }

        return before.Number(what);
    }
}
