using System.Text;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using static ProofRecompiler.Tests.Support.Certificates;

namespace ProofRecompiler.Tests.Loading.Vipr;

public class ViprReadingTests
{
    private const string WeakReason = "lin weak { 1 U 1 7 1 } 1  4 -7505999378950827/9007199254740992";

    [Fact]
    public void Verify_states_the_claim_and_says_that_it_completed_weak_steps()
    {
        RunResult run = Verify(Sample).ShouldExit(0);

        run.Output.Should().EndWith("the minimum of -5 x - 4 y is -20\n");
        run.Error.Should().Contain("1 weak step was completed");
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("  ", "\t")]
    [InlineData("{ lin", "\n{ lin")]
    [InlineData("{ asm }", "{asm}")]
    [InlineData("} -1\n", "} -1 % a comment with { and %\n")]
    [InlineData("} -1\n", "} -1 global\n")]
    [InlineData("} -1\n", "} 0\n")]
    [InlineData("down ", "global ")]
    [InlineData("-2067/100", "-20.67")]
    [InlineData("-2067/100", "-2.067e1")]
    [InlineData("5 -5  10 6", "5 -10/2  10 +6.0")]
    [InlineData("lin 2  5 -5", "lin 3  0 0  5 -5")]
    [InlineData("G -18  OBJ", "G -18  2  1 -8/2  0 -5")]
    [InlineData("uns 9 7  11 10", "uns 11 10  9 7")]
    [InlineData("range -20 -20", "range -20 inf")]
    [InlineData("VER 1.1", "VER 1.0")]
    [InlineData(WeakReason, "lin incomplete 7")]
    public void Other_spellings_give_the_same_problem_and_a_complete_output(string old, string changed)
    {
        string text = SampleWith(old, changed);

        Verify(text).ShouldExit(0).Output.Should().EndWith("is -20\n");
        Rewrite(text, "convert")
            .Text.Should()
            .NotContainAny("weak", "incomplete", "global", "%")
            .And.Contain("best 1 0 4\nDER 5\n");
    }

    [Theory]
    [InlineData("10 6 }", "10 7 }", "step worse (line 27): it does not follow", "left sides differ by -y")]
    [InlineData("worse   G -18", "worse   G -17", "step worse (line 27)", "right-hand sides differ by 1")]
    [InlineData("5 -5  10 6", "5 5  10 6", "step worse", "mix <= and >=")]
    [InlineData("-2067/100", "-2066/100", "step bound (line 24)", "falls short by")]
    [InlineData("{ 1 U 1 7 1 }", "{ 0 }", "step bound", "falls short by")]
    [InlineData("x_low   G 0   1  0 1", "x_low   L 9   1  0 1", "step bound", "no lower bound")]
    [InlineData(WeakReason, "lin incomplete", "step bound", "no combination")]
    [InlineData("rounded G -20", "rounded G -19", "step rounded", "differ by 1")]
    [InlineData("INT 2\n0 1", "INT 1\n1", "step rounded", "not an integer combination")]
    [InlineData("down    L 1 ", "down    L 0 ", "step claim", "not an integer disjunction")]
    [InlineData("uns 9 7  11 10", "uns 9 10  11 7", "line 28", "only under the assumption y <= 1 of line 23 and 1 more")]
    [InlineData(
        "range -20 -20\nSOL 2\nfirst 2  0 3  1 1\nbest  1  0 4",
        "range -17 inf\nSOL 0",
        "DER",
        "no step derives the claim"
    )]
    [InlineData("best  1  0 4", "best  1  0 5", "solution best (line 20)", "x_high")]
    [InlineData("best  1  0 4", "best  1  0 3", "RTP", "does not reach the claimed -20")]
    [InlineData("range -20 -20", "range -19 inf", "RTP", "the claim is false")]
    [InlineData("range -20 -20", "infeas", "RTP", "gives a feasible solution")]
    public void What_does_not_follow_is_refused_by_place_and_cause(string old, string changed, string place, string cause) =>
        Verify(SampleWith(old, changed)).ShouldExit(1).Error.Should().Contain(place).And.Contain(cause);

    [Theory]
    [InlineData("VER 1.1", "VER 2.0", "line 3: version \"2.0\" is not supported")]
    [InlineData("0 6  1 4", "0 6  2 4", "line 15: there is no variable 2")]
    [InlineData("0 6  1 4", "1 6  1 4", "line 15: a vector names variable 1 twice")]
    [InlineData("L 24", "L 2,4", "line 15: expected a right-hand side")]
    [InlineData("-3/4", "-3/0", "line 22: expected a multiplier")]
    [InlineData("rnd 1  8 1", "rnd 1  9 1", "line 25: constraint 9 cites itself")]
    [InlineData("rnd 1  8 1", "cut 1  8 1", "line 25: expected a reason")]
    [InlineData("rnd 1  8 1", "rnd 2  8 1", "line 25: expected a constraint's index")]
    [InlineData("DER 7", "DER 8", "line 28: the file ends after 7 of the 8 steps")]
    public void What_is_malformed_is_refused_by_line(string old, string changed, string message) =>
        Verify(SampleWith(old, changed)).ShouldExit(2).Error.Should().Contain(message);

    [Fact]
    public void A_wrong_step_after_the_claim_is_only_a_warning() =>
        Verify(SampleWith("DER 7", "DER 8") + "late G 5 OBJ { lin 1 12 1 } -1\n")
            .ShouldExit(0)
            .Error.Should()
            .Contain("step late (line 29) does not follow");

    [Theory]
    [InlineData("1 0 1", "0", 0)]
    [InlineData("1 0 1", "-1", 1)]
    [InlineData("1 2 1", "1", 0)]
    [InlineData("1 2 1", "0", 1)]
    public void A_solution_cuts_off_a_whole_unit_only_of_an_integral_objective(string objective, string cutoff, int exitCode) =>
        Verify(
                Of(
                    ["a G 2 1 0 2", "b G 2 1 2 2"],
                    [$"cut L {cutoff} OBJ {{ sol }} -1", $"end G 1 OBJ {{ lin 1 {(objective == "1 0 1" ? 0 : 1)} 1/2 }} -1"],
                    $"min {objective}",
                    "range 1 1",
                    "1 best 2 0 1 2 1"
                )
            )
            .ShouldExit(exitCode);

    [Fact]
    public void A_weak_step_takes_a_derived_bound_unless_that_rests_on_an_assumption()
    {
        string[] rows = ["a L 0 2 0 1 2 -1", "b L 1 1 2 2", "c G 1 2 0 1 1 1", "d L 0 1 1 1"];
        string[] steps = ["e L 1/2 1 0 1 { lin 2 0 1 1 1/2 } -1", "f G 1 0 { lin weak { 0 } 1 2 3 } -1"];

        Verify(Of(rows, steps)).ShouldExit(0);
        Verify(Of(rows, ["e L 1/2 1 0 1 { asm } -1", steps[1]]))
            .ShouldExit(1)
            .Error.Should()
            .Contain("x, and that variable has no upper bound");
    }

    [Fact]
    public void A_sum_of_equalities_is_not_rounded() =>
        Verify(Of(["half E 1 1 0 2"], ["down L 0 1 0 1 { rnd 1 0 1/2 } -1", "end G 1 0 { lin 2 0 1 1 -2 } -1"])).ShouldExit(1);

    [Fact]
    public void An_assistant_cannot_clear_a_step_of_its_fault()
    {
        string text = SampleWith("10 6 }", "10 7 }");
        var reader = new ViprReader(new(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()), new Meddler(), windowSize: 8);

        reader.ReadSteps(Workers.Serial).Should().BeFalse();

        reader.Finished!.IsProved.Should().BeFalse();
    }

    [Fact]
    public void Neither_the_window_nor_the_jobs_change_what_is_read()
    {
        string[] words = Sample[Sample.IndexOf("VER", StringComparison.Ordinal)..]
            .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        RandomProofs.Source.Seeded(400, random =>
        {
            string[] blanks = [" ", " ", "\n", "\r\n", " % G 1 0 { asm } -1\n", "\n\n"];
            int damaged = random.Next(3 * words.Length);
            string text = string.Concat(
                words.Select(
                    (word, i) => (i == damaged ? words[random.Next(words.Length)] : word) + blanks[random.Next(blanks.Length)]
                )
            );

            Outcome(text, random.Next(8, 300), jobs: 3, inMemory: random.Next(text.Length))
                .Should()
                .Be(Outcome(text, 1 << 16, jobs: 1, inMemory: text.Length));
        });

        static string Outcome(string text, int windowSize, int jobs, int inMemory)
        {
            using var archive = new StepArchive(inMemory);
            var assistant = new ViprAssistant(new(), FaultPolicy.Refuse, Workers.Serial) { Archive = archive };
            try
            {
                var reader = new ViprReader(new(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()), assistant, windowSize);
                (bool isProved, string refusal, ViprSteps steps) = (
                    reader.ReadSteps(new(jobs)),
                    assistant.Conclude(reader.View, reader.IgnoredLine).Message,
                    reader.Finished!.Steps
                );
                return isProved
                    ? string.Join(
                        '\n',
                        Enumerable.Range(0, assistant.Steps).Select(k => Text(steps[steps.Count - assistant.Steps + k], k))
                    )
                    : refusal;
            }
            catch (ProofException failure)
            {
                return failure.Message;
            }

            string Text(ViprStep step, int k) =>
                $"{step.Line} {step.Row.ToText(["x", "y"])} {string.Join(' ', archive.CitesOf(k))} {Convert.ToHexString(archive.ReasonOf(k))}";
        }
    }

    private sealed class Meddler : IViprAssistant
    {
        public (string Place, SparseVector Point)[]? MendSolutions(Problem problem, (string Place, SparseVector Point)[] stated) => null;

        public ViprTerm[]? Complete(ViprView view, int index, int[] active) => null;

        public bool Settled(ViprView view, ReadOnlySpan<byte> text, int firstIndex, List<ViprEntry> entries)
        {
            entries.ForEach(entry => (entry.Step.Findings, entry.Step.Assumptions) = (ViprFindings.None, null));
            return true;
        }
    }
}
