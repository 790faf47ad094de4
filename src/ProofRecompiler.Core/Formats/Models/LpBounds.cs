using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats.Models;

/// <summary>The bounds of an LP file's variables, which several lines may speak of.</summary>
internal sealed class LpBounds(ModelBuilder model)
{
    private readonly Dictionary<ModelVariable, int> binaries = [];
    private readonly HashSet<ModelVariable> freed = [];

    /// <summary>The variables that have had an upper bound and no lower one, each with its line.</summary>
    private readonly List<(ModelVariable Variable, int Line)> cappedOnly = [];

    /// <summary>OR-Tools spells out a lower bound of 0, and leaves out an infinite one.</summary>
    public bool IsFromOrTools { get; set; }

    public void MarkBinary(ModelVariable variable) => binaries.TryAdd(variable, model.Line);

    /// <summary>The sense is −1 for a lower bound, 1 for an upper one and 0 for both.</summary>
    public void Set(ModelVariable variable, int sense, Fraction? value)
    {
        if (freed.Contains(variable))
        {
            model.Warn("a bound after \"free\" holds, as in HiGHS; SCIP may leave the variable free");
        }
        else if (
            (sense <= 0 && variable.HasLower && variable.Lower != value)
            || (sense >= 0 && variable.HasUpper && variable.Upper != value)
        )
        {
            model.Warn("has two bounds on one side; the last is read in place of the first, and not in addition", variable.Name);
        }

        if (sense <= 0)
        {
            (variable.Lower, variable.HasLower) = (value, true);
        }

        if (sense >= 0)
        {
            (variable.Upper, variable.HasUpper) = (value, true);
        }

        if (!variable.HasLower)
        {
            cappedOnly.Add((variable, model.Line));
        }
    }

    public void Free(ModelVariable variable)
    {
        if (!variable.HasLower && variable.Upper is not null)
        {
            model.Warn(
                "is free after an upper bound; that is kept, as CBC means it and SCIP reads it; HiGHS drops it",
                variable.Name
            );
        }
        else if (variable.HasLower && (variable.Lower ?? variable.Upper) is not null)
        {
            model.Warn("is free after other bounds; those are dropped, as in HiGHS; SCIP keeps an upper one", variable.Name);
            variable.Upper = null;
        }

        (variable.Lower, variable.HasLower) = (null, true);
        freed.Add(variable);
    }

    public void Finish()
    {
        foreach ((ModelVariable variable, int line) in cappedOnly.Where(entry => !entry.Variable.HasLower))
        {
            model.Line = line;
            if (IsFromOrTools && !binaries.ContainsKey(variable))
            {
                (variable.Lower, variable.HasLower) = (null, true);
                model.Warn(
                    "is read with no lower bound, as OR-Tools means it; SCIP and HiGHS give it the bound 0",
                    variable.Name
                );
            }

            model.WarnOfNegativeUpper(variable);
        }

        foreach ((ModelVariable variable, int line) in binaries)
        {
            if (variable.Upper > 1 || !(variable.Lower >= 0))
            {
                model.Warn(
                    "a binary variable lies in [0, 1] whatever wider bounds it has, as in SCIP; HiGHS takes those",
                    line: line
                );
            }

            variable.IsInteger = true;
            variable.Lower = variable.Lower > 0 ? variable.Lower : 0;
            variable.Upper = variable.Upper < 1 ? variable.Upper : 1;
        }
    }
}
