using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Trees;

public class RefutationTests
{
    [Fact]
    public void A_sum_cites_each_row_once_in_the_order_of_first_use_and_drops_those_that_cancel()
    {
        Inequality[] rows = [.. Enumerable.Range(0, 4).Select(column => new Inequality(new Row([column], [1], 0, 1)))];

        var sum = Refutation.Sum([
            new(rows[2], 1),
            new(rows[2], Fraction.Of(1, 2)),
            new(rows[0], 5),
            new(rows[3], 7),
            new(rows[0], -5),
            new(rows[1], 2),
            new(rows[3], 1),
        ]);

        sum.Terms.Should().Equal(new Multiple(rows[2], Fraction.Of(3, 2)), new Multiple(rows[3], 8), new Multiple(rows[1], 2));
    }
}
