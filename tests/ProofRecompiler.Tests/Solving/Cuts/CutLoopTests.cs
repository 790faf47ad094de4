using System.Runtime.CompilerServices;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Cuts.SmallModels;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Cuts;

/// <summary>The loops that add cuts, and the pool that holds them.</summary>
public class CutLoopTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_root_s_cuts_close_the_whole_gap_of_lot_sizing(int seed)
    {
        (Problem model, int optimum) = Lots(seed);
        Trail trail = Solved(model);
        trail.Relaxation.Value.Should().BeLessThan(optimum / 2);

        RootCuts.Add(trail, 40_000_000, () => false);

        trail.Relaxation.LooksEmpty().Should().BeFalse();
        trail.Relaxation.Value.Should().BeApproximately(optimum, 1e-4);
        trail.ShouldBeProved();
    }

    [Fact]
    public void Nothing_keeps_a_search_alive_once_its_cuts_are_made()
    {
        WeakReference search = CutAndForget();

        GC.Collect();

        search.IsAlive.Should().BeFalse();

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference CutAndForget()
        {
            Trail trail = Solved(Lots(1).Model);
            RootCuts.Add(trail, 1_000_000, () => false);
            trail.Count.Should().BePositive();
            return new(trail);
        }
    }

    [Fact]
    public void Each_use_has_separators_of_its_own_and_only_the_root_probes()
    {
        Separators.For(CutUse.Root).Should().Contain(separator => separator is ImpliedBoundSeparator);
        Separators.For(CutUse.Node).Should().NotBeEmpty().And.NotContain(separator => separator is ImpliedBoundSeparator);
        Separators.For(CutUse.Priced).Should().NotBeEmpty().And.NotIntersectWith(Separators.For(CutUse.Priced));
    }

    [Fact]
    public void A_root_that_is_told_to_stop_gets_no_cut()
    {
        Trail trail = Solved(Lots(1).Model);

        RootCuts.Add(trail, 40_000_000, () => true);

        trail.Count.Should().Be(0);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(100_000, true)]
    public void Priced_cuts_are_kept_only_where_they_save_more_leaves_than_they_cost(double leaves, bool areKept)
    {
        (Problem model, int optimum) = Lots(1);
        Trail trail = Solved(model);
        var incumbent = new Incumbent(model, model.Layout.Objective, _ => null);
        incumbent.Aim(optimum);
        trail.Cutoff = incumbent.Cutoff;
        trail.Relaxation.LooksEmpty().Should().BeFalse();

        var cuts = new PricedCuts(trail, 0, new(TreeCost.Vipr, leaves, 500, Workers.Serial), long.MaxValue);

        cuts.Run(100_000_000, () => false).Should().BeTrue();
        (trail.Count > 0).Should().Be(areKept);
        trail.ShouldBeProved();
    }

    [Theory]
    [InlineData(1e90, 5, true)]
    [InlineData(1e90, 20, false)]
    [InlineData(10, 20, true)]
    public void Small_gains_pay_only_where_the_gap_is_known_or_likely_to_be_small(double room, int fractional, bool goesOn)
    {
        var progress = new CutProgress(0);
        progress.Note(100, room, 10);
        Array.ForEach([101, 102, 103], bound => progress.Note(bound, room, fractional).Should().BeTrue());

        progress.Note(103, room, fractional).Should().BeFalse();
        progress.GoesOn(spent: 0.1).Should().Be(goesOn);
        progress.GoesOn(spent: 7).Should().BeFalse();
    }

    [Theory]
    [InlineData(false, 5, 0.1, false)]
    [InlineData(true, 5, 0.1, true)]
    [InlineData(true, 5, 0.5, false)]
    [InlineData(true, 15, 0.1, false)]
    public void Thorough_rounds_outlast_a_short_stall_while_they_are_cheap(bool outlasts, int stalls, double spent, bool goesOn)
    {
        var progress = new CutProgress(0) { OutlastsStalls = outlasts };
        for (int round = 0; round <= stalls; round++)
        {
            progress.Note(100, 50, 10);
        }

        progress.GoesOn(spent).Should().Be(goesOn);
    }

    [Fact]
    public void The_cuts_of_a_round_are_sources_for_the_next()
    {
        Trail trail = Solved(Lots(1).Model);
        var pool = new CutPool(trail);
        new CutRounds(trail, [new FlowSeparator()]).Run(pool).Should().BeTrue();
        Separation at = Separation.Of(trail);

        at.MoveToPoint();

        at.Rows.Where(row => row.IsCut).Select(row => row.Source).Should().NotBeEmpty().And.BeSubsetOf(pool.Held);
    }

    [Fact]
    public void A_costly_separator_that_finds_nothing_sits_out_rounds()
    {
        Trail trail = Solved(Lots(1).Model);
        var vain = new VainSeparator();
        var rounds = new CutRounds(trail, [vain, new FlowSeparator()]);
        var pool = new CutPool(trail);

        rounds.Run(pool).Should().BeTrue();
        rounds.Run(pool).Should().BeTrue();

        vain.Calls.Should().Be(1);
    }

    [Fact]
    public void Cuts_below_the_root_wait_for_their_share_and_then_close_much_of_a_node_s_gap()
    {
        (Problem model, int optimum) = Lots(1);
        Trail trail = Solved(model);
        var incumbent = new Incumbent(model, model.Layout.Objective, _ => null);
        incumbent.Aim(2 * optimum);
        trail.Cutoff = incumbent.Cutoff;
        var cuts = new NodeCuts(trail);
        trail.Try(3, -1).Should().BeNull();
        trail.Relaxation.LooksEmpty().Should().BeFalse();
        double room = trail.Relaxation.Room;

        cuts.Run().Should().BeFalse();
        trail.OtherWork += 1_000_000_000;
        cuts.Run().Should().BeTrue();

        trail.Relaxation.Room.Should().BeLessThan(0.85 * room);
        trail.ShouldBeProved();
    }

    [Fact]
    public void A_variable_that_misses_an_integer_by_a_hair_is_branched_on()
    {
        Domain domain = Open(Binary(3, [])).NewTrail().Domain;

        SlightBranching.Choose(domain, [1e-9, 1 - 1e-8, 1 + 1e-7]).Should().Be(AtMost([0, 1], 0).Row);
        SlightBranching.Choose(domain, [0, 1, 1e-15]).Should().BeNull();
    }

    [Fact]
    public void The_pool_ages_slack_cuts_and_keeps_those_that_a_held_cut_rests_on()
    {
        Trail trail = Solved(Binary(3, [AtMost([4, 4, 0], 7), AtMost([0, 2, 2], 3)], new(true, Vector([2, 0, 0]))));
        TreeNode unused = IntegerRows.RoundingBranch(trail.Premises.Constraints[^1]);
        TreeNode first = IntegerRows.RoundingBranch(trail.Premises.Constraints[^2]);
        TreeNode second = IntegerRows.RoundingBranch(first.LeftEdge);
        var pool = new CutPool(trail);
        Array.ForEach([unused, first, second], pool.Add);
        trail.Relaxation.LooksEmpty().Should().BeFalse();

        pool.Age();
        pool.Age();
        pool.Hold([second.LeftEdge]);

        pool.AgeOf(unused.LeftEdge).Should().Be(2);
        trail.Domain.Facts.ToArray().Select(fact => (fact.Cut, fact.IsDormant)).Should().Equal((first, true), (second, false));
    }

    [Fact]
    public void Of_nearly_parallel_candidates_only_the_first_is_taken()
    {
        Separation at = Separation.Of(Solved(Binary(3, [])));
        CutCandidate[] ranked =
        [
            .. ((int[][])[[9, 1, 0], [10, 0, 1], [-9, -1, 0], [0, 1, 1]]).Select(values =>
                CutCandidate.Of(Row.Of(Vector(values), -1), at.Point, _ => null)
            ),
        ];

        CutCandidate.Diverse(ranked, at).Should().Equal(ranked[0], ranked[2], ranked[3]);
    }

    /// <summary>One item over eight periods, and its optimum by Wagner and Whitin's recursion.</summary>
    private static (Problem Model, int Optimum) Lots(int seed)
    {
        var random = new Random(seed);
        int[] periods = [.. Enumerable.Range(1, 8)];
        int[] demands = [0, .. periods.Select(_ => random.Next(20, 150))];
        int[] charges = [0, .. periods.Select(_ => random.Next(200, 900))];
        var least = new int[demands.Length];
        foreach (int last in periods)
        {
            least[last] = periods[..last]
                .Min(from => least[from - 1] + charges[from] + periods[from..last].Sum(t => (t - from) * demands[t]));
        }

        IEnumerable<(int, int, int, int)> stocks = periods[1..].Select(t => (t - 1, t, 0, 1));
        return (Network([.. periods.Select(t => (0, t, charges[t], 0)), .. stocks], demands), least[^1]);
    }

    private sealed class VainSeparator : ISeparator
    {
        public int Calls { get; private set; }

        public IEnumerable<CutCandidate> Separate(Separation at)
        {
            Calls++;
            at.Work += 100_000_000;
            return [];
        }
    }
}
