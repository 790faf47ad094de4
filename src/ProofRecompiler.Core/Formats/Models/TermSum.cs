using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>Adds up the terms of one row after another, each in time that follows its own length.</summary>
internal sealed class TermSum
{
    private readonly List<(int Column, Fraction Value)> terms = [];

    /// <summary>For each column, its place among the terms when it last had one.</summary>
    private readonly List<int> places = [];

    /// <summary>Returns false where the column already had a term.</summary>
    public bool Add(int column, Fraction value)
    {
        while (places.Count <= column)
        {
            places.Add(0);
        }

        int place = places[column];
        if (place < terms.Count && terms[place].Column == column)
        {
            terms[place] = (column, terms[place].Value + value);
            return false;
        }

        places[column] = terms.Count;
        terms.Add((column, value));
        return true;
    }

    /// <summary>Gives the sum, and starts the next.</summary>
    public SparseVector Take()
    {
        var sum = SparseVector.Of(terms);
        terms.Clear();
        return sum;
    }
}
