using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Lean;

/// <summary>What Lean itself makes of the exports.</summary>
public sealed class LeanCheckTests
{
    private static readonly string[] Samples =
    [
        "optimum.json",
        "certified.json",
        "cutting-planes.json",
        "enumerative.json",
        "gomory-10.json",
        "lemma.json",
        "solver.vipr",
        "thin-segment.json",
    ];

    private static readonly string[] Claims = ["bound-only.json", "reaches.vipr", "nothing.vipr"];

    [ProgramFact("lean")]
    public void The_kernel_accepts_every_kind_of_proof_with_the_standard_axioms()
    {
        LeanVerdict[] verdicts = LeanRun.Check([
            .. Samples.Select(name => ($"convert {name}", Exports.Of("convert", Repository.Sample(name)))),
            .. Samples.Select(name => ($"recompile {name}", Exports.Of("recompile", Repository.Sample(name)))),
            .. Claims.Select(name => (name, Exports.Of("convert", Repository.Fixture($"claims/{name}")))),
            .. Enumerable.Range(0, 20).Select(seed => ($"seed {seed}", Exports.Of(RandomProofs.Next(new Random(seed))))),
            ("constant", Exports.WithConstant()),
            ("names", Exports.WithAwkwardNames()),
            ("lemmas", Exports.Generated("hypercube-extended", "4", "--split-cuts")),
            ("deep", Exports.Generated("diagonal", "350")),
            ("wide", Exports.Wide(2400)),
        ]);
        verdicts.Where(verdict => verdict.Complaints.Length > 0).Should().BeEmpty();

        // The claim `True` needs no axiom.
        verdicts
            .Where(verdict => verdict.Name != "nothing.vipr")
            .Should()
            .AllSatisfy(verdict => verdict.Axioms.Should().BeEquivalentTo(LeanRun.StandardAxioms, verdict.Name));
    }

    [ProgramFact("lean")]
    public void The_kernel_refuses_each_change_in_the_theorem_that_guards_against_it()
    {
        var proof = (BranchingProof)ProofText.Load(Repository.Sample("optimum.json"));
        (string optimum, string lemma) = (Exports.Of(proof), Exports.Of("convert", Repository.Sample("lemma.json")));
        var range = (Claim.Range)proof.Problem.Claim;
        (string Name, string Text, string Refuser)[] changes =
        [
            ("multiplier", Exports.Of(WithDoubledMultiplier(proof)), "leaves_below_2"),
            ("looser row", optimum.Changed("2 \"x\" ≤ 7;", "2 \"x\" ≤ 8;"), "leaves_below_2"),
            ("row that cuts the solution off", optimum.Changed("2 \"x\" ≤ 7;", "2 \"x\" ≤ 5;"), "feasible0"),
            ("coefficient", lemma.Changed("\"x\" + \"y\" ≥", "2 \"x\" + \"y\" ≥"), "leaves_below_3"),
            ("stronger statement", optimum.Changed("objective x ≤ 3", "objective x ≤ 2"), "claim"),
            ("stronger statement by hand", optimum.Changed("    x ≤ 3", "    x ≤ 2"), "byHand"),
            ("stronger bound", Claiming(range with { Dual = 2, Primal = null }), "leaves_below_2"),
            ("value not reached", Claiming(range with { Dual = 4, Primal = 4 }), "claim"),
            ("continuous split", lemma.Changed("integer \"x\"\n  continuous", "integer\n  continuous \"x\""), "nodes_below_3"),
            ("lemma as a branch", lemma.Changed("(lemma (terms", "(branch (terms"), "nodes_below_3"),
            ("lost leaf", optimum.Changed(".read 2 1", ".read 1 0"), "claim"),
        ];
        LeanVerdict[] verdicts = LeanRun.Check([("unchanged", optimum), .. changes.Select(change => (change.Name, change.Text))]);
        verdicts[0].Complaints.Should().BeEmpty();
        foreach ((LeanVerdict verdict, string refuser) in verdicts.Skip(1).Zip(changes.Select(change => change.Refuser)))
        {
            verdict.Complaints.Should().ContainMatch($"{refuser}: *", verdict.Name);
            verdict.Axioms.Should().Contain("sorryAx", verdict.Name);
        }

        string Claiming(Claim claim) => Exports.Of(proof with { Problem = proof.Problem with { Claim = claim } });
    }

    [ProgramFact("lean")]
    public void Compiled_code_accepts_and_refuses_alike_and_shows_in_the_axioms()
    {
        var proof = (BranchingProof)ProofText.Load(Repository.Sample("optimum.json"));
        LeanVerdict[] verdicts = LeanRun.Check([
            .. Samples.Select(name => (name, Exports.Of("convert", Repository.Sample(name), "--native-decide"))),
            ("long pieces", Exports.Wide(2400, isNative: true)),
            ("multiplier", Exports.Of(WithDoubledMultiplier(proof), isNative: true)),
        ]);
        verdicts[..^1].Where(verdict => verdict.Complaints.Length > 0).Should().BeEmpty();
        verdicts[..^1]
            .Should()
            .AllSatisfy(verdict =>
                verdict
                    .Axioms.Except(LeanRun.StandardAxioms)
                    .Should()
                    .NotBeEmpty()
                    .And.OnlyContain(axiom => axiom.Contains("native_decide"))
            );
        verdicts[^1].Complaints.Should().ContainMatch("leaves_below_2: *");
    }

    private static BranchingProof WithDoubledMultiplier(BranchingProof proof)
    {
        Term[] last = proof.Nodes[^1].Farkas!;
        return proof with
        {
            Nodes = [.. proof.Nodes[..^1], Node.Leaf([last[0] with { Multiplier = last[0].Multiplier * 2 }, .. last[1..]])],
        };
    }
}
