using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Vipr;

namespace ProofRecompiler.Tests.Saving.Vipr;

public class KnownStepsTests
{
    [Fact]
    public void It_finds_steps_until_it_is_full_and_then_only_the_later_ones()
    {
        var known = new KnownSteps<string>(mostEntries: 25);

        known.Remember("a", Bound(4)).Should().Be(4);
        known.Remember("b", Bound(5));
        (known.Find("a"), known.Find("b"), known.Find("c")).Should().Be((4, 5, null));

        known.Remember("c", Bound(6));
        (known.Find("a"), known.Find("b"), known.Find("c")).Should().Be((null, null, 6));
    }

    private static Step Bound(int number) => new(ViprRule.Assume, new Row([0], [1], number, 1), 1) { Number = number };
}
