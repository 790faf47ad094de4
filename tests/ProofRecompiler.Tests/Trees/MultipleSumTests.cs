using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Trees;

public class MultipleSumTests
{
    [Fact]
    public void Sums_in_turn_agree_with_grouping_by_row_however_the_table_grows()
    {
        var random = new Random(5);
        Inequality[] rows = [.. Enumerable.Range(0, 300).Select(column => new Inequality(new Row([column], [1], 0, 1)))];
        var sum = new MultipleSum(capacity: 0);
        for (int length = 0; length < 700; length += 7)
        {
            (Inequality Row, int Factor)[] terms =
            [
                .. Enumerable.Range(0, length).Select(_ => (rows[random.Next(rows.Length)], random.Next(-2, 3))),
            ];
            IEnumerable<Multiple> expected = terms
                .GroupBy(term => term.Row, term => term.Factor)
                .Select(group => new Multiple(group.Key, group.Sum()))
                .Where(term => !term.Factor.IsZero);

            Array.ForEach(terms, term => sum.Add(term.Row, term.Factor));

            sum.Take().Should().Equal(expected);
        }
    }
}
