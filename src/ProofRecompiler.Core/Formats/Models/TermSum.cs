using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>Adds up the terms of one row after another, each in time that follows its own length.</summary>
internal sealed class TermSum
{
    private readonly List<(int Column, Fraction Value)> terms = [];

    /// <summary>Returns false where the variable already had a term.</summary>
    public bool Add(ModelVariable variable, Fraction value)
    {
        (int column, int place) = (variable.Column, variable.LastPlace);
        if (place < terms.Count && terms[place].Column == column)
        {
            terms[place] = (column, terms[place].Value + value);
            return false;
        }

        variable.LastPlace = terms.Count;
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
