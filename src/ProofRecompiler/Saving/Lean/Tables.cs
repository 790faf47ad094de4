namespace ProofRecompiler.Saving.Lean;

/// <summary>Writes lists as definitions of the checker's `Table`, in pieces that stay within Lean's limits for one command.</summary>
/// <param name="text">Where they go.</param>
/// <param name="mode">What precedes a definition.</param>
internal sealed class Tables(TextWriter text, string mode)
{
    /// <summary>Words in one definition.</summary>
    private const int PieceSize = 4000;

    /// <summary>Defines the table whose entries, each fit to be an argument, are numbered from <paramref name="first"/>.</summary>
    public void Define(string name, string type, string[] entries, int first = 0)
    {
        int pieces = 0;
        Write(name, entries.Length == 0 ? ".none" : Term(0, entries.Length).Text);

        void Write(string piece, string term) => text.WriteLine($"{mode}def {piece} : Table {type} := {term}\n");

        (string Text, int Size) Term(int start, int count)
        {
            (string term, int size) = ("", 0);
            if (count is 1 or 8)
            {
                string[] run = entries[start..(start + count)];
                term = $"({(count == 1 ? ".one" : $"eight {first + start}")}\n  {string.Join("\n  ", run)})";
                size = term.AsSpan().Count(' ');
            }

            if (size == 0 || (count == 8 && size > PieceSize))
            {
                int half = count > 8 ? (count + 15) / 16 * 8 : count / 2;
                (var left, var right) = (Term(start, half), Term(start + half, count - half));
                (term, size) = ($"(.two {first + start + half} {left.Text} {right.Text})", 3 + left.Size + right.Size);
            }

            if (size <= PieceSize || count == entries.Length)
            {
                return (term, size);
            }

            Write($"{name}_{++pieces}", term);
            return ($"{name}_{pieces}", 1);
        }
    }
}
