using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// Moves each cut, with its proof, down to the lowest node above all its uses. More branches hold there, so pruning may then find it
/// a shorter proof or do without it. Derived bounds stay, since any leaf may come to need them.
/// </summary>
internal static class CutSinker
{
    public static void Run(TreeNode root)
    {
        // The tree without its cuts, in pre-order; and the cuts, each with the place that it stands above.
        List<(TreeNode Node, int Parent)> places = [];
        List<(TreeNode Node, int Place)> cuts = [];
        var pending = new Stack<(TreeNode Node, int Parent)>([(root, -1)]);
        while (pending.TryPop(out var next))
        {
            while (next.Node is { IsLeaf: false } cut && (cut.IsLemma || cut.Right.IsLeaf))
            {
                cuts.Add((TreeNode.Leaf(), places.Count));
                cuts[^1].Node.Become(cut);
                cut.Become(cut.Left);
            }

            if (!next.Node.IsLeaf)
            {
                pending.Push((next.Node.Right, places.Count));
                pending.Push((next.Node.Left, places.Count));
            }

            places.Add(next);
        }

        Dictionary<Inequality, int> homes = [];
        for (int place = 0; place < places.Count; place++)
        {
            Cite(places[place].Node, place);
        }

        foreach ((TreeNode cut, int place) in Enumerable.Reverse(cuts))
        {
            int home = cut.IsLemma && cut.LeftEdge!.Row.Count == 1 ? place : homes.GetValueOrDefault(cut.LeftEdge!, place);
            foreach (TreeNode node in cut.Right!.PreOrder())
            {
                Cite(node, home);
            }

            places[home].Node.PutBelow([cut]);
        }

        void Cite(TreeNode node, int place)
        {
            foreach (Multiple term in (node.Refutation?.Terms ?? []).Where(term => term.Of.Source == RowSource.Path))
            {
                homes[term.Of] = CommonAncestor(place, homes.GetValueOrDefault(term.Of, place));
            }
        }

        int CommonAncestor(int first, int second)
        {
            while (first != second)
            {
                (first, second) = (Math.Min(first, second), places[Math.Max(first, second)].Parent);
            }

            return first;
        }
    }
}
