using ProofRecompiler.Checking;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Checking;

/// <summary>Holds each fast path of the checker to plain fractions.</summary>
public class ViprArithmeticTests
{
    private const int Dimension = 6;
    private static readonly int[] Sizes = [1, 2, 3, 17, 31, 32, 33, 62, 63, 64, 65, 127, 128, 129, 200];

    private static readonly ViprClaim Claim = new(
        Problem.OverIntegers(Dimension, []) with
        {
            Layout = new(new(false, SparseVector.Zero), 0),
        },
        []
    );

    [Fact]
    public void The_fast_sum_accepts_exactly_the_steps_that_the_plain_one_does()
    {
        int accepted = 0,
            refused = 0;
        RandomProofs.Source.Seeded(4000, random =>
        {
            (ViprSteps steps, ViprTerm[] terms) = Combination(random);
            (Fraction[] left, Fraction rhs) = Sum(steps, terms);
            Fraction nudge = Fraction.Of(random.Next(-1, 2), Integer.One << random.Next(400));
            _ =
                random.Next(4) == 0
                    ? left[random.Next(Dimension)] += nudge
                    : rhs += random.Next(3) == 0 ? random.Next(-1, 2) : nudge;
            var row = new ViprRow(Vector(random, left), random.Next(6) == 0 ? random.Next(2) : -1, rhs);
            ViprRule rule = random.Next(4) == 0 ? ViprRule.Round : ViprRule.Linear;
            (ViprStep fast, ViprStep plain, var rules) = (new(row, rule), new(row, rule), new ViprRules(Claim, steps));

            // A sum that stops early must leave nothing behind for the next.
            rules.Combination(new(steps[0].Row, rule), terms);
            bool holds = rules.Combination(fast, terms);

            holds.Should().Be(StepDiagnosis.Combination(Claim.Problem, index => steps[index].Row, plain, terms) is null);
            _ = holds ? accepted++ : refused++;
        });

        Math.Min(accepted, refused).Should().BeGreaterThan(1000);
    }

    [Fact]
    public void A_shortfall_is_the_exact_difference() => RandomProofs.Source.Seeded(1500, random =>
        {
            (ViprSteps steps, ViprTerm[] terms) = Combination(random);
            (Fraction[] left, Fraction rhs) = Sum(steps, terms);
            Fraction[] stated = Array.ConvertAll(left, value => random.Next(2) == 0 ? value : Value(random, random.Next(3)));

            ViprShortfall shortfall = new ViprSum(Dimension, steps).Shortfall(terms, Vector(random, stated));

            shortfall.Lacks.Should().NotContain(lack => lack.Value.IsZero);
            Array.ForEach(shortfall.Lacks, lack =>
                left[lack.Column] += Fraction.Of(lack.Value, lack.Divisor * shortfall.Denominator)
            );
            left.Should().Equal(stated);
            (shortfall.Rhs.Value / shortfall.Denominator).Should().Be(rhs);
        });

    [Fact]
    public void A_sum_of_ratios_compares_exactly_however_near_the_tie() => RandomProofs.Source.Seeded(2000, random =>
        {
            var sum = new RatioSum();
            Fraction total = 0;
            for (int left = random.Next(12); left > 0; left--)
            {
                Fraction value = Value(random, random.Next(3));
                sum.Add(value.Numerator, value.Denominator);
                total += value;
            }

            int side = random.Next(-1, 2);
            sum.CompareTo(3, (total - Fraction.Of(side, Integer.One << random.Next(400))) / 3).Should().Be(side);
            sum.Sign.Should().Be(total.Sign);
        });

    [Fact]
    public void Assumptions_behave_as_sets() => RandomProofs.Source.Seeded(60, random =>
        {
            int range = 1 << random.Next(3, 31);
            List<(ViprAssumptions? Trie, int[] Members)> sets = [(null, [])];
            for (int turn = 0; turn < 200; turn++)
            {
                ((ViprAssumptions? trie, int[] members), var other) = (sets[^random.Next(1, sets.Count + 1)], sets[^1]);
                int index = members.Length > 0 && random.Next(2) == 0 ? members[random.Next(members.Length)] : random.Next(range);
                sets.Add(
                    random.Next(3) switch
                    {
                        0 => (ViprAssumptions.Union(trie, ViprAssumptions.Of(index)), [.. members.Union([index])]),
                        1 => (ViprAssumptions.Union(trie, other.Trie), [.. members.Union(other.Members)]),
                        _ => (ViprAssumptions.Without(trie, index), [.. members.Except([index])]),
                    }
                );

                List<int> listed = [];
                sets[^1].Trie?.CopyTo(listed);
                listed.Should().Equal(sets[^1].Members.Order());
                (sets[^1].Trie is null).Should().Be(listed.Count == 0);
            }
        });

    [Fact]
    public void Packed_steps_come_back_as_they_were() => RandomProofs.Source.Seeded(20, random =>
        {
            (var store, List<ViprStep> added) = (new ViprSteps(ViprVector.Zero, patience: 0), []);
            while (added.Count < 300)
            {
                ViprSteps rows = Combination(random).Steps;
                ViprRow row = added.Count > 0 && random.Next(3) == 0 ? added[^1].Row with { Sense = 1 } : rows[0].Row;
                ViprAssumptions? earlier = added.ElementAtOrDefault(added.Count - random.Next(1, 4))?.Assumptions;
                ViprAssumptions? open =
                    random.Next(4) == 0 ? null : ViprAssumptions.Union(earlier, ViprAssumptions.Of(random.Next()));
                added.Add(
                    new(row, (ViprRule)random.Next(1, 8), random.Next())
                    {
                        Findings = (ViprFindings)random.Next(32),
                        Assumptions = open,
                    }
                );
                store.Add(added[^1]);
            }

            store.PackOlderThan(0);
            store[0].Should().BeSameAs(added[0]);
            store.PackOlderThan(0);

            store[0].Should().BeSameAs(added[0], "a step that is in use stays as it is");
            store[100].Should().NotBeSameAs(added[100]);
            added.Select((_, i) => Text(store[i])).Should().Equal(added.Select(Text));

            static string Text(ViprStep step)
            {
                List<int> open = [];
                step.Assumptions?.CopyTo(open);
                string left = string.Join(' ', step.Row.Left.Reduced().ToDense(Dimension));
                return $"{left} {step.Row.Sense} {step.Row.Rhs} {step.Rule} {step.Line} {step.Findings} {string.Join(' ', open)}";
            }
        });

    /// <summary>A positive number at, or beside, the edge of a machine word.</summary>
    private static Integer Size(Random random)
    {
        int bits = Sizes[random.Next(Sizes.Length)];
        return random.Next(3) == 0 ? (Integer.One << bits) - random.Next(2) : Integer.Abs(random.Number(bits)) + 1;
    }

    /// <summary>Of the kind 0 an integer, of 1 a double, and of 2 any fraction.</summary>
    private static Fraction Value(Random random, int kind) =>
        Fraction.Of(
            Size(random) * ((2 * random.Next(2)) - 1),
            kind == 0 ? 1
                : kind == 1 ? Integer.One << random.Next(80)
                : Size(random)
        );

    /// <summary>The entries, not in lowest terms.</summary>
    private static ViprVector Vector(Random random, Fraction[] entries)
    {
        var vector = SparseVector.Dense(entries);
        int factor = random.Next(4) == 0 ? 6 : 1;
        return ViprVector.Of(
            vector.Columns,
            [.. vector.Values.Select(value => value.Numerator * factor)],
            [.. vector.Values.Select(value => value.Denominator * factor)]
        );
    }

    /// <summary>Rows and bounds, with multipliers that make a sum with ≤ as a rule.</summary>
    private static (ViprSteps Steps, ViprTerm[] Terms) Combination(Random random)
    {
        ViprSteps steps = new(ViprVector.Zero);
        List<ViprTerm> terms = [];
        int hardest = random.Next(3);
        for (int left = random.Next(1, 14); left > 0; left--)
        {
            (int kind, int column, bool isBound, int sense) = (
                random.Next(hardest + 1),
                random.Next(Dimension),
                random.Next(2) == 0,
                random.Next(-1, 2)
            );
            Fraction[] entries =
            [
                .. Enumerable
                    .Range(0, Dimension)
                    .Select(j =>
                        isBound ? (j == column ? (2 * random.Next(2)) - 1 : 0)
                        : random.Next(3) == 0 ? 0
                        : Value(random, kind)
                    ),
            ];
            Fraction multiplier =
                Fraction.Abs(Value(random, random.Next(hardest + 1))) * (sense > 0 || random.Next(40) == 0 ? -1 : 1);
            terms.Add(new(steps.Count, multiplier));
            steps.Add(
                new(new(Vector(random, entries), sense, random.Next(3) == 0 ? 0 : Value(random, random.Next(3))), ViprRule.Given)
            );
        }

        return (steps, [.. terms]);
    }

    private static (Fraction[] Left, Fraction Rhs) Sum(ViprSteps steps, ViprTerm[] terms)
    {
        var left = new Fraction[Dimension];
        Fraction rhs = 0;
        foreach (ViprTerm term in terms)
        {
            ViprRow row = steps[term.Index].Row;
            left = [.. left.Zip(row.Left.Reduced().ToDense(Dimension), (sum, value) => sum + (term.Multiplier * value))];
            rhs += term.Multiplier * row.Rhs;
        }

        return (left, rhs);
    }
}
