using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>A linear model as its file states it.</summary>
/// <param name="Problem">The variables' bounds come first among its rows. Its claim holds the objective, and has no sides.</param>
/// <param name="Warnings">A line for each kind of spelling in it that solvers read differently.</param>
internal sealed record Model(Problem Problem, IReadOnlyList<string> Warnings)
{
    /// <exception cref="BadInputException">The file is no linear model, is malformed or ambiguous, or is past a limit.</exception>
    public static Model Read(InputFile input, CancellationToken cancellation)
    {
        if (input.Format is not (FileFormat.Mps or FileFormat.Lp))
        {
            throw new BadInputException("this is not a model in MPS or LP format");
        }

        // MPS may be read twice. Its bytes are kept for that, since millions of strings would keep the collector busy.
        using var bytes = new MemoryStream();
        try
        {
            input.Stream.CopyTo(bytes);
        }
        catch (IOException full)
        {
            throw new BadInputException("the model has more than 2 GB of text, which is the most that can be read", full);
        }

        return input.Format == FileFormat.Mps
            ? MpsReader.Read(Lines(), () => new(input.Limits, cancellation))
            : new LpReader([.. Lines()], new(input.Limits, cancellation)).Read();

        IEnumerable<string> Lines()
        {
            bytes.Position = 0;
            using var text = new StreamReader(bytes, Encoding.UTF8, false, 1 << 16, leaveOpen: true);
            while (text.ReadLine() is { } line)
            {
                yield return line;
            }
        }
    }
}

/// <summary>A variable of a model that is being read. A bound that is null is infinite.</summary>
internal sealed class ModelVariable(string name, int column)
{
    public string Name => name;

    public int Column => column;

    public bool IsInteger { get; set; }

    public Fraction? Lower { get; set; } = 0;

    public Fraction? Upper { get; set; }

    public bool HasLower { get; set; }

    public bool HasUpper { get; set; }
}

/// <summary>What the two readers of models share: names, numbers, messages, and making the problem.</summary>
internal sealed class ModelBuilder(Limits limits, CancellationToken cancellation)
{
    private static readonly Fraction Infinity = Integer.Pow(10, 20);

    private readonly Dictionary<string, ModelVariable> variables = [];
    private readonly List<Constraint> rows = [];
    private readonly OrderedDictionary<string, (int Line, int Count)> warnings = [];

    /// <summary>The line that messages name.</summary>
    public int Line
    {
        get;
        set => field = cancellation.IsCancellationRequested ? throw new OperationCanceledException(cancellation) : value;
    }

    public Dictionary<string, ModelVariable>.ValueCollection Variables => variables.Values;

    public BadInputException Error(string cause) => new($"line {Line}: {cause}");

    public BadInputException Unsupported(string part) => Error($"the model has {part}, and only linear models can be read");

    public void Warn(string reading) =>
        warnings[reading] = warnings.TryGetValue(reading, out var known) ? (known.Line, known.Count + 1) : (Line, 1);

    public void WarnOfNegativeUpper(ModelVariable variable)
    {
        if (variable.Upper < 0 && !variable.HasLower)
        {
            Warn("a negative upper bound alone leaves the lower one at 0, as in SCIP and HiGHS; older readers make it -infinity");
        }
    }

    /// <summary>Two names that differ only in bytes that are not UTF-8 would read as one.</summary>
    public string Name(ReadOnlySpan<char> name) =>
        name.Contains('\ufffd')
            ? throw Error($"the name {Excerpt.Of(name.ToString())} is not UTF-8; save the file as UTF-8")
            : new(name);

    public ModelVariable? Find(ReadOnlySpan<char> name) =>
        variables.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out ModelVariable? known) ? known : null;

    public ModelVariable FindOrAdd(ReadOnlySpan<char> name)
    {
        if (Find(name) is not { } variable)
        {
            variable =
                variables.Count < limits.MaxVariables
                    ? new(Name(name), variables.Count)
                    : throw Error($"there are more than {limits.MaxVariables} variables; raise the limit with --max-variables");
            variables.Add(variable.Name, variable);
        }

        return variable;
    }

    /// <summary>A coefficient, exactly as it is written.</summary>
    public Fraction Number(ReadOnlySpan<char> word) =>
        Limit(word, out _)
        ?? throw Error($"{Excerpt.Of(word.ToString())} counts as infinite, from 1e20 up, and a finite number must stand here");

    /// <summary>A bound or a right-hand side, and its sign. Null for an infinite one.</summary>
    public Fraction? Limit(ReadOnlySpan<char> word, out int sign)
    {
        Span<byte> text = word.Length <= 40 ? stackalloc byte[3 * word.Length] : new byte[3 * word.Length];
        text = text[..Encoding.UTF8.GetBytes(word, text)];
        sign = word is ['-', ..] ? -1 : 1;
        if (text.IndexOfAny("dD"u8) is > 0 and var mark)
        {
            text[mark] = (byte)'e';
            Warn("D is read as the mark of an exponent, as HiGHS reads it; SCIP aborts");
        }

        if (text.Contains((byte)'/'))
        {
            Warn("a fraction is read exactly, as exact SCIP reads it; HiGHS reads only its numerator");
        }

        string? fault = NumberParser.TryParse(text, limits, out Fraction value);
        sign = fault is null ? value.Sign : sign;
        return fault is not null && !NumberParser.IsInfinite(text) ? throw Error(fault)
            : fault is null && (value.Numerator.IsSmall || Fraction.Abs(value) < Infinity) ? value
            : default(Fraction?);
    }

    /// <summary>A limit from below for the side −1, and from above for 1. It may be infinite only on its own side.</summary>
    public Fraction? Side(ReadOnlySpan<char> word, int side) =>
        Limit(word, out int sign)
        ?? (sign == side ? default(Fraction?) : throw Error($"no value meets the infinite limit {Excerpt.Of(word.ToString())}"));

    /// <summary>Adds lower ≤ a·x ≤ upper.</summary>
    public void AddRow(string? name, SparseVector a, Fraction? lower, Fraction? upper)
    {
        if (rows.Count >= limits.MaxNodes)
        {
            throw Error($"there are more than {limits.MaxNodes} constraints; raise the limit with --max-nodes");
        }

        if (lower is { } low)
        {
            rows.Add(Constraint.Of(a, low == upper ? Sense.Equal : Sense.AtLeast, low, name));
        }

        if (upper is { } high && high != lower)
        {
            rows.Add(Constraint.Of(a, Sense.AtMost, high, lower is null || name is null ? name : $"{name}_upper"));
        }
    }

    public Model Finish(Objective objective)
    {
        List<Constraint> bounds = [];
        foreach (ModelVariable variable in variables.Values)
        {
            var unit = new SparseVector([variable.Column], [1]);
            bounds.AddRange(
                variable.Lower is { } lower ? [Constraint.Of(unit, Sense.AtLeast, lower, $"lb_{variable.Name}")] : []
            );
            bounds.AddRange(variable.Upper is { } upper ? [Constraint.Of(unit, Sense.AtMost, upper, $"ub_{variable.Name}")] : []);
        }

        var problem = new Problem(
            [.. variables.Keys],
            [.. variables.Values.Select(variable => variable.IsInteger)],
            [.. bounds, .. rows]
        )
        {
            Claim = new Claim.Range(objective, null, null),
            Layout = new(objective, bounds.Count),
        };
        return new(
            problem,
            [
                .. warnings.Select(pair =>
                    $"line {pair.Value.Line}{(pair.Value.Count > 1 ? $" and {pair.Value.Count - 1} more" : "")}: {pair.Key}"
                ),
            ]
        );
    }
}
