using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Models;

/// <summary>Guesses which variable of a model each variable of a proof is. The checker decides whether a guess is right.</summary>
internal static class ColumnMatcher
{
    /// <summary>The guesses, the likeliest first, with −1 for a variable that the model lacks.</summary>
    public static int[][] Guesses(Problem proven, Problem model)
    {
        // VIPR has no blanks in names, and SCIP puts t_ before them.
        Dictionary<string, int> columns = model.Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach ((int column, string name) in ViprNames.Of(model.Variables).Index())
        {
            columns.TryAdd(name, column);
        }

        int[] plain = Array.ConvertAll(proven.Variables, name => columns.GetValueOrDefault(name, -1));
        int[] prefixed = Array.ConvertAll(proven.Variables, name =>
            name is ['t', '_', .. var rest] ? columns.GetValueOrDefault(rest, -1) : -1
        );
        int[][] byName = [.. new[] { prefixed, plain }.OrderBy(guess => guess.Count(column => column < 0))];
        bool lacksNames =
            byName[0].All(column => column < 0) || proven.Variables.SequenceEqual(Problem.DefaultNames(proven.Dimension));
        int[][] guesses =
        [
            .. byName,
            .. byName[0].Contains(-1) ? [Spelt(ModelNames.ForLp), Spelt(ModelNames.ForMps)] : (int[][])[],
            .. lacksNames && proven.Dimension == model.Dimension
                ?
                [
                    [.. Enumerable.Range(0, model.Dimension)],
                ]
                : (int[][])[],
        ];
        return [.. guesses.Where(guess => !guess.Contains(-1)).DefaultIfEmpty(byName[0])];

        // A model that core has written spells awkward names in its own way.
        int[] Spelt(Func<string[], string[]> spell) =>
            Array.ConvertAll(spell(proven.Variables), name => columns.GetValueOrDefault(name, -1));
    }

    /// <summary>The first guess that the check accepts.</summary>
    /// <exception cref="InvalidProofException">What it says of the likeliest, where it accepts none.</exception>
    public static T FirstAccepted<T>(Problem proven, Problem model, Func<int[], T> check)
    {
        InvalidProofException? first = null;
        foreach (int[] columns in Guesses(proven, model))
        {
            try
            {
                return check(columns);
            }
            catch (InvalidProofException refusal)
            {
                first ??= refusal;
            }
        }

        throw first!;
    }
}
