using ProofRecompiler.Checking;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Writes the reasons of weak steps. A checker works out one multiplier for each variable: on the local bound that the step
/// lists for it, or else on the problem's own bound. Derived bounds are never left to the checker, which may not know them.
/// </summary>
internal sealed class WeakReasons
{
    private readonly StepGraph graph;
    private readonly int[] indices;

    // By row or step: the variable that it bounds, if its multiplier can be left out, or −1; and a step's bound.
    private readonly int[] columns;
    private readonly Dictionary<int, ViprRow> localBounds = [];

    /// <param name="graph">The steps.</param>
    /// <param name="indices">Each one's index in the file.</param>
    public WeakReasons(StepGraph graph, int[] indices)
    {
        (this.graph, this.indices, columns) = (graph, indices, new int[indices.Length]);
        Array.Fill(columns, -1);
        for (int i = 0; i < graph.Given; i++)
        {
            columns[i] = graph.Problem.Constraints[i].Row.Columns is [int column] ? column : -1;
        }

        foreach (int step in graph.Used)
        {
            // viprcomp takes the coefficient of a local bound to be 1.
            if (graph.RowOf(step) is { Left.Count: 1, Sense: not 0 } row && row.Left.Coefficient(0) == 1)
            {
                (columns[step], localBounds[step]) = (row.Left.Columns[0], row);
            }
        }
    }

    /// <summary>Starts the reason of a lin step as a weak one if that is shorter. Returns the terms that remain to be written.</summary>
    public ViprTerm[] Start(ViprTerm[] terms, ViprText text)
    {
        HashSet<int> completed = [];
        List<ViprTerm> kept = [];
        List<int> listed = [];
        long saved = 0;
        foreach (ViprTerm term in terms)
        {
            long saving = columns[term.Index] < 0 ? 0 : Saving(term);
            if (saving <= 0 || !completed.Add(columns[term.Index]))
            {
                kept.Add(term);
                continue;
            }

            saved += saving;
            if (term.Index >= graph.Given)
            {
                listed.Add(term.Index);
            }
        }

        if (saved <= TextCost.Weak)
        {
            return terms;
        }

        text.Word("weak {"u8).Number(listed.Count);
        foreach (int step in listed)
        {
            ViprRow bound = localBounds[step];
            text.Word(bound.Sense > 0 ? "L"u8 : "U"u8).Number(columns[step]).Number(indices[step]).Number(bound.Rhs);
        }

        text.Word("}"u8);
        return [.. kept];
    }

    private long Saving(ViprTerm term)
    {
        long multiplier = TextCost.Of(term.Multiplier) + (term.Numerator.Sign < 0 ? 2 : 1);
        return term.Index < graph.Given
            ? multiplier + TextCost.Digits(term.Index) + 1
            : multiplier - (4 + TextCost.Digits(columns[term.Index]) + TextCost.Of(localBounds[term.Index].Rhs));
    }
}
