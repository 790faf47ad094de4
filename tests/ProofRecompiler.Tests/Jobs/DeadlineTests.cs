using CsCheck;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

public sealed class DeadlineTests : IDisposable
{
    private static readonly string Model = File.ReadAllText(Repository.Sample("workshop.lp"));

    /// <summary>Proofs with their models. Some are false, some are of another model, and some can be mended.</summary>
    private static readonly (string Proof, string? Model, bool IsValid, bool IsTrue)[] Inputs =
    [
        (Certificates.Sample, null, true, true),
        (Certificates.Sample, Model, true, true),
        (Certificates.Sample, Model.Replace("24", "30"), false, false),
        (Certificates.SampleWith("5 -5  10 6", "5 -4  10 6"), Model, false, true),
        (Certificates.SampleWith("5 -5  10 6", "5 -4  10 6"), null, false, true),
        (Certificates.SampleWith("range -20 -20", "range -19 -19", "SOL 2", "SOL 1", "best  1  0 4", ""), Model, false, false),
        (ProofText.Chain(5), null, true, true),
        (ProofText.Chain(5).Replace("\"b\":1}", "\"b\":2}"), null, false, false),
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_job_that_is_stopped_anywhere_says_valid_only_of_what_is()
    {
        HashSet<int> codes = [];
        Gen.Select(Gen.Int[0, Inputs.Length - 1], Gen.Int[0, 45], Gen.Int[0, 7])
            .Seeded(400, (which, stop, flags) =>
            {
                (string proof, string? model, bool isValid, bool isTrue) = Inputs[which];
                (bool mends, string output) = (flags % 2 == 0, folder[flags / 2 % 2 == 0 ? "out.vipr" : "out.json"]);
                File.Delete(output);

                // The time is up at the chosen sign of life, so the point does not depend on the clock.
                void Tick() => _ = Interlocked.Decrement(ref stop) < 0 ? throw new OperationCanceledException() : 0;
                var job = new FileJob(new(folder.Write("in", proof)), new(), new(1) { Stage = _ => Tick(), Share = _ => Tick() })
                {
                    Mend = mends,
                    Model = model is null ? null : folder.Write("model.lp", model),
                };
                TimeSpan limit = TimeSpan.FromHours(1);
                var failure = (ProofException?)Record.Exception(() =>
                    flags < 4 ? job.Convert(new(output), null, limit) : job.Recompile(new(output), new() { TimeLimit = limit })
                );

                codes.Add(failure?.ExitCode ?? 0);
                File.Exists(output).Should().Be(failure is null);
                (
                    failure switch
                    {
                        null => new ProofFile(output) { Model = job.Model }.Verify() is not null
                            && (isValid || (mends && isTrue)),
                        InvalidProofException => !isValid,
                        TargetNotMetException => failure.Cause.StartsWith("once mended", StringComparison.Ordinal)
                            ? mends && isTrue
                            : isValid,
                        _ => failure is UndecidedException && !failure.Cause.Contains("valid"),
                    }
                )
                    .Should()
                    .BeTrue("the job said: {0}", failure?.Message);
            });

        codes.Should().BeEquivalentTo([0, 1, 3, 4]);
    }

    [Fact]
    public void A_missed_limit_is_undecided_until_the_verifier_has_spoken() =>
        new Deadline(new("in.json"), null)
            .Invoking(deadline => deadline.Run<int>(Workers.Serial, (_, _) => throw new TargetNotMetException("too slow")))
            .Should()
            .Throw<UndecidedException>()
            .Which.File.Should()
            .Be("in.json");

    [Fact]
    public void Work_that_does_not_heed_its_token_is_left_behind()
    {
        var never = new TaskCompletionSource<int>();

        Deadline.TryRun(TimeSpan.FromMilliseconds(10), Workers.Serial, _ => never.Task.Result, out _).Should().BeFalse();
        never.SetResult(0);
    }
}
