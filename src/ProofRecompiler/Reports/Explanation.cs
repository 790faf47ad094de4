using ProofRecompiler.Passes;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Reports;

/// <summary>
/// What the theorem does to one node of a proof, as lines of text: its substitution sequence and the cuts below it.
/// </summary>
internal sealed class Explanation
{
    private const int MostTerms = 24;

    private readonly List<string> lines = [];
    private readonly PassContext context;
    private readonly bool isPaper;

    private Explanation(PassContext context, bool isPaper) => (this.context, this.isPaper) = (context, isPaper);

    /// <summary>Runs the substitute pass on the whole tree, in place and without pruning, and describes one node.</summary>
    /// <param name="tree">Certified at every leaf.</param>
    /// <param name="position">The node's place in pre-order, from 0.</param>
    /// <param name="isPaper">Whether the paper's constants are used, and not the tight construction.</param>
    /// <param name="workers">How the work runs.</param>
    public static IReadOnlyList<string> Of(ProofTree tree, int position, bool isPaper, Workers workers)
    {
        List<TreeNode> nodes = tree.Number();
        if (position >= nodes.Count)
        {
            throw new BadInputException(
                $"there is no node {position}: the tree's nodes are 0 to {nodes.Count - 1}, in pre-order"
            );
        }

        var explanation = new Explanation(new(tree, TreeCost.Json, optionalTime: null, workers), isPaper);
        explanation.Describe(nodes, position);
        return explanation.lines;
    }

    private static string Count(long count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    private string Text(Row row) =>
        $"{RowText.Of(row, context.Tree.Problem.Variables, MostTerms)}  ({Count(row.MaxBits, "bit", "bits")})";

    private void Describe(List<TreeNode> nodes, int position)
    {
        TreeNode node = nodes[position];
        (Row? row, bool isLemma) = (node.LeftEdge?.Row, node.IsLemma);
        lines.Add($"node {position}: {(row is null ? "a leaf" : $"{(isLemma ? "lemma" : "branch")} {Text(row)}")}");
        if (context.Box.Emptiness is not null)
        {
            lines.Add("K is empty as it stands, so the whole proof becomes one leaf");
            return;
        }

        (TreeNode Node, int Position)[] leaves =
        [
            .. node.PreOrder().Select((below, i) => (below, position + i)).Where(entry => entry.below.IsLeaf),
        ];

        // Other branches are substituted too, and their cuts go under the leaves that cite them.
        HashSet<TreeNode> citing =
        [
            .. leaves
                .Select(leaf => leaf.Node)
                .Where(leaf =>
                    leaf == node
                    || Array.Exists(leaf.WorkOut()!.Terms, term => term.Of == node.LeftEdge || term.Of == node.RightEdge)
                ),
        ];
        Pipeline.Run(context, [isPaper ? Substituter.Paper : Substituter.Tight]);
        lines.Add(
            $"strategy {(isPaper ? "paper" : "tight")}, n = {context.IntegerVariables}, R = {(context.Box.Radius is { } radius ? RowText.Number(radius) : "unbounded")}"
        );
        if (row is not null && (isLemma || !context.Box.Covers(row)))
        {
            lines.Add(isLemma ? "a lemma is exact, so it is kept" : "it is kept, because one of its variables is unbounded");
        }
        else if (row is not null)
        {
            DescribeSequence(
                isPaper ? Substituter.PaperSequence(context, row) : Substituter.TightestSequence(context, row),
                node.Change == Change.Substituted
            );
        }

        DescribeCuts(leaves, row is null || node.Change == Change.Substituted ? citing : []);
    }

    private void DescribeSequence(SubstitutionSequence sequence, bool isUsed)
    {
        lines.AddRange(["", $"substitution sequence of {Count(sequence.Levels.Length, "level", "levels")}:"]);
        foreach ((int i, Level level) in sequence.Levels.Index())
        {
            lines.Add($"  level {i + 1}: {Text(level.Row)}");
            string role =
                i < sequence.Levels.Length - 1 ? $"alpha {ShortText.Number(level.Scale)}, gamma {ShortText.Number(level.Slack)}"
                : sequence.EndsInRemainder ? "the integer remainder, which is exact"
                : "dominates what is left, so it is exact";
            lines.Add($"    weight {RowText.Number(level.Weight)}, {role}");
        }

        lines.Add($"replacement: {Text(sequence.Replacement)}{(isUsed ? "" : ", which is no smaller, so the branch is kept")}");
    }

    private void DescribeCuts((TreeNode Node, int Position)[] leaves, HashSet<TreeNode> own)
    {
        (TreeNode Node, int Position)[] repaired = Array.FindAll(leaves, leaf => !leaf.Node.IsLeaf && own.Contains(leaf.Node));
        lines.AddRange([
            "",
            $"repair cuts under {repaired.Length} of its {Count(leaves.Length, "leaf", "leaves")}{(repaired.Length > 0 ? ":" : "")}",
        ]);
        foreach ((TreeNode leaf, int position) in repaired)
        {
            Row[] cuts = [.. leaf.PreOrder().Where(cut => !cut.IsLeaf).Select(cut => cut.LeftEdge!.Row)];
            lines.Add($"  leaf {position}: {Count(cuts.Length, "cut", "cuts")}");
            lines.AddRange(cuts.Select(cut => $"    {Text(cut)}"));
        }
    }
}
