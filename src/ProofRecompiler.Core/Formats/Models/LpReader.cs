using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>Reads a model in CPLEX's LP format.</summary>
internal sealed class LpReader(List<string> lines, ModelBuilder model)
{
    private readonly List<LpToken> tokens = LpScanner.Split(lines, model);
    private readonly Dictionary<int, Fraction> sum = [];
    private readonly Dictionary<ModelVariable, int> binaries = [];
    private readonly HashSet<ModelVariable> freed = [];
    private int position;

    private LpToken Next => tokens[position];

    public Model Read()
    {
        Objective? objective = null;
        for (string section; (section = Take(LpKind.Keyword, "a section such as Minimize")) != "End";)
        {
            if (section is "Minimize" or "Maximize")
            {
                Accept(LpKind.Label);
                (SparseVector direction, Fraction constant) = objective is null
                    ? ReadSum(isObjective: true)
                    : throw model.Error("there is a second objective");
                objective = new(section == "Maximize", direction) { Constant = constant };
                continue;
            }

            Action readEntry = section switch
            {
                "Subject To" => ReadRow,
                "Bounds" => ReadBound,
                "Generals" => () => ReadVariable().IsInteger = true,
                "Binaries" => () => binaries.TryAdd(ReadVariable(), model.Line),
                LpScanner.EndOfFile => throw model.Error("the file ends without End; it may be cut short"),
                _ => () => throw model.Unsupported(section),
            };
            while (Next.Kind != LpKind.Keyword)
            {
                readEntry();
            }
        }

        foreach ((ModelVariable variable, int line) in binaries)
        {
            model.Line = line;
            MakeBinary(variable);
        }

        return model.Finish(objective ?? new(false, SparseVector.Zero));
    }

    private string? Accept(LpKind kind)
    {
        model.Line = Next.Line;
        return Next.Kind == kind ? tokens[position++].Text : null;
    }

    private string Take(LpKind kind, string expected) =>
        Accept(kind)
        ?? throw model.Error(
            $"expected {expected}, but found {(Next.Text == LpScanner.EndOfFile ? Next.Text : Excerpt.Of(Next.Text))}"
        );

    private ModelVariable ReadVariable() => model.FindOrAdd(Take(LpKind.Name, "a variable"));

    private int ReadSigns()
    {
        int sign = 1;
        while (Accept(LpKind.Sign) is { } text)
        {
            sign *= text == "-" ? -1 : 1;
        }

        return sign;
    }

    private string ReadNumber() => (ReadSigns() < 0 ? "-" : "") + Take(LpKind.Number, "a number");

    /// <summary>1 for ≤, −1 for ≥ and 0 for =.</summary>
    private int ReadSense()
    {
        string sense = Take(LpKind.Sense, "+, -, <=, >= or =");
        if (sense is "<" or ">")
        {
            model.Warn("< and > are read as <= and >=, as SCIP reads them; HiGHS refuses them");
        }

        return sense[0] == '<' ? 1
            : sense[0] == '>' ? -1
            : 0;
    }

    private (SparseVector Direction, Fraction Constant) ReadSum(bool isObjective)
    {
        Fraction constant = 0;
        sum.Clear();
        for (
            bool isFirst = true;
            Next.Kind == LpKind.Sign || (isFirst && Next.Kind is LpKind.Number or LpKind.Name);
            isFirst = false
        )
        {
            (int sign, string? number) = (ReadSigns(), Accept(LpKind.Number));
            Fraction value = number is null ? sign : sign * model.Number(number);
            if (number is not null && Next.Kind != LpKind.Name)
            {
                constant += value;
                continue;
            }

            CollectionsMarshal.GetValueRefOrAddDefault(sum, ReadVariable().Column, out bool isRepeated) += value;
            if (isRepeated && isObjective)
            {
                model.Warn("a variable's terms in the objective are added up, as in SCIP; HiGHS takes one of them");
            }
        }

        return (SparseVector.Of(sum.Select(entry => (entry.Key, entry.Value))), constant);
    }

    /// <summary>Reads "number sense" if that comes next, and returns the sense as seen from what follows.</summary>
    private (int Sense, string Number)? ReadLeadingLimit()
    {
        int ahead = tokens.FindIndex(position, token => token.Kind != LpKind.Sign);
        bool leads = tokens[ahead].Kind == LpKind.Number && tokens[ahead + 1].Kind == LpKind.Sense;
        LpToken then = leads
            ? tokens[tokens.FindIndex(ahead + 2, token => token.Kind is not (LpKind.Sign or LpKind.Number))]
            : default;
        return leads && then.Kind == LpKind.Name && then.Line == Next.Line && ReadNumber() is var number
            ? (-ReadSense(), number)
            : null;
    }

    /// <summary>Reads the limit after a sum or a variable, unless one before it is all that there is, and tells of both.</summary>
    private void ReadLimits((int Sense, string Number)? leading, Action<int, Fraction?> limit)
    {
        (int Sense, string Number)? trailing = leading is null || Next.Kind == LpKind.Sense ? (ReadSense(), ReadNumber()) : null;
        if (leading is not null && trailing is not null && leading.Value.Sense * trailing.Value.Sense != -1)
        {
            throw model.Error("the two senses of a range must point the same way");
        }

        foreach ((int sense, string number) in new[] { leading, trailing }.OfType<(int, string)>())
        {
            Array.ForEach<int>(sense == 0 ? [-1, 1] : [sense], side => limit(side, model.Side(number, side)));
        }
    }

    private void ReadRow()
    {
        (string? name, var leading) = (Accept(LpKind.Label), ReadLeadingLimit());
        (SparseVector a, Fraction constant) = ReadSum(isObjective: false);
        if (!constant.IsZero)
        {
            model.Warn("a constant on the left is moved to the right; SCIP and HiGHS drop it");
        }

        (Fraction? lower, Fraction? upper) = (null, null);
        ReadLimits(leading, (side, value) => _ = side < 0 ? lower = value - constant : upper = value - constant);
        if (Next.Line == tokens[position - 1].Line && Next.Kind is not (LpKind.Label or LpKind.Keyword))
        {
            throw model.Error("only a number may stand on the right of a row");
        }

        model.AddRow(name, a, lower, upper);
    }

    private void ReadBound()
    {
        (var leading, ModelVariable variable) = (ReadLeadingLimit(), ReadVariable());
        if (leading is null && Next.Kind == LpKind.Name && Next.Text.Equals("free", StringComparison.OrdinalIgnoreCase))
        {
            (variable.Lower, variable.Upper, variable.HasLower) = (null, null, true);
            freed.Add(variable);
            position++;
            return;
        }

        if (freed.Contains(variable))
        {
            model.Warn("a bound after \"free\" holds, as in HiGHS; SCIP may leave the variable free");
        }

        ReadLimits(leading, (side, value) =>
            _ =
                side < 0
                    ? (variable.Lower, variable.HasLower) = (value, true)
                    : (variable.Upper, variable.HasUpper) = (value, true)
        );
        model.WarnOfNegativeUpper(variable);
    }

    private void MakeBinary(ModelVariable variable)
    {
        if (variable.Upper > 1 || !(variable.Lower >= 0))
        {
            model.Warn("a binary variable lies in [0, 1] whatever wider bounds it has, as in SCIP; HiGHS takes those");
        }

        (variable.IsInteger, variable.Lower, variable.Upper) = (
            true,
            variable.Lower > 0 ? variable.Lower : 0,
            variable.Upper < 1 ? variable.Upper : 1
        );
    }
}
