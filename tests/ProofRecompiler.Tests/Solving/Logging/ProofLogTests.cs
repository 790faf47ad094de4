using ProofRecompiler.Checking;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Logging;

public sealed class ProofLogTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void A_tree_that_is_packed_subtree_by_subtree_comes_back_valid_and_no_larger()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            BranchingProof proof = RandomProofs.Next(new(seed));
            ProofTree tree = ProofTree.From(proof, Workers.Serial);
            var log = new ProofLog(tree.Premises, new(new(long.MaxValue), 3));
            foreach (TreeNode node in tree.Root.PreOrder().Reverse().Where((_, i) => i % 3 != 0))
            {
                node.Become(TreeNode.PackedLeaf(new LoggedTree(log, log.Pack(node), [], default)));
            }

            TreeNode root = new LogReader(log, tree.Premises.Goal).Open(log.Pack(tree.Root), []);

            BranchingProof back = (tree with { Root = root }).Flatten(Workers.Serial);
            ProofChecker.Check(back, Workers.Serial);
            back.Nodes.Length.Should().BeLessThanOrEqualTo(proof.Nodes.Length);
        }
    }

    [Fact]
    public void An_adopted_subtree_is_read_through_the_log_that_took_it_in()
    {
        ProofTree tree = ProofTree.From(RandomProofs.Next(new(1)), Workers.Serial);
        var whole = new ProofLog(tree.Premises, new(new(long.MaxValue), 0));
        var part = new ProofLog(tree.Premises, new(whole.Segment.Store, 1));

        LoggedTree adopted = whole.Adopt(new(part, part.Pack(tree.Root), [], default));

        adopted.Log.Should().BeSameAs(whole);
        TreeNode root = new LogReader(whole, tree.Premises.Goal).Open(adopted.Block, []);
        Action check = () => ProofChecker.Check((tree with { Root = root }).Flatten(Workers.Serial), Workers.Serial);
        check.Should().NotThrow();
    }

    [Fact]
    public void The_backward_walk_follows_cited_learnt_rows_and_no_others()
    {
        var premises = new Premises(Binary(3, []));
        var log = new ProofLog(premises, new(new(long.MaxValue), 0));
        Inequality[] edges = [.. Enumerable.Range(0, 3).Select(j => new Inequality(new([j], [1], 0, 1)))];
        Inequality[] learnt =
        [
            .. edges.Select((edge, j) => new Inequality(edge.Row, RowKind.Learnt)
            {
                Id = ProofLog.LearntId(log.PackLearnt(Citing(edge), [edge], [2 * j]).Address),
            }),
        ];
        BlockReference root = log.Pack(Citing(learnt[0], learnt[2]));

        log.Citations(root, 0).Should().BeEquivalentTo([learnt[0].Id, learnt[2].Id, edges[0].Id, edges[2].Id]);
        log.Citations(root, ProofLog.AddressOf(learnt[1].Id)).Should().BeEquivalentTo([learnt[0].Id, learnt[2].Id, edges[2].Id]);
        edges[0].Invoking(edge => edge.Id = 2).Should().Throw<InvalidOperationException>();

        static TreeNode Citing(params Inequality[] rows) => TreeNode.Leaf(new([.. rows.Select(row => new Multiple(row, 1))]));
    }

    [Theory]
    [InlineData("proof.json", ProofForm.Full)]
    [InlineData("proof.vipr.zst", ProofForm.Full)]
    [InlineData("proof.vipr", ProofForm.Weak)]
    public void A_proof_on_disk_is_written_piece_by_piece_and_verifies(string name, ProofForm form)
    {
        Problem model = Knapsack(1);
        using var pages = new PageStore(8000);
        ProofTree tree = new ModelSearch(model, Workers.Serial) { Pages = pages, OpeningWork = 400_000 }.Run().Tree;
        using ProofOutput output = new Target(folder[name]) { Form = form }.Prepare([]);

        SavedProof saved = output.Write(tree, null, new(tree.Problem), new(), new(2));

        (tree.IsPacked, pages.BytesOnDisk > 0).Should().Be((true, true));
        saved.File.Figures.Should().BeEquivalentTo(tree.Flatten(Workers.Serial).Measure(Workers.Serial));
        new ProofFile(folder[name]).Verify().Optimum.ToString().Should().Be(Prove(model).Tree.Problem.Claim.Optimum.ToString());
    }

    [Fact]
    public void Labels_pass_over_the_names_that_are_taken()
    {
        var labels = new StepLabels(["b", "ba", "lin", "é"], 62);
        var text = new ViprText();

        Array.ForEach([0, 1, 58, 59, 60], position => labels.Write(position, text));

        System.Text.Encoding.ASCII.GetString(text.Bytes).Should().Be("a c 9 aa ca");
    }

    public void Dispose() => folder.Dispose();
}
