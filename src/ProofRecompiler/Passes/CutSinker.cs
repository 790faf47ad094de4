using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// The sink-cuts pass moves each cut, with its proof, down to the lowest node above all its uses. More branches hold there, so
/// pruning may then find it a shorter proof or do without it. Derived bounds stay, since any leaf may come to need them.
/// </summary>
internal static class CutSinker
{
    /// <summary>The cuts of an input stand where they are used already.</summary>
    public static Pass Pass { get; } =
        new("sink-cuts", context => Run(context.Tree.Root)) { Suits = context => HasNewCuts(context.Tree.Root) };

    /// <summary>Whether a pass has made or rounded any cut.</summary>
    public static bool HasNewCuts(TreeNode root) =>
        root.PreOrder().Any(node => node.Change is Change.ProvedAgain or Change.Swapped && IsCut(node));

    /// <summary>A lemma, or a branch whose right side is a leaf.</summary>
    public static bool IsCut(TreeNode node) => node.IsLemma || node.Right?.IsLeaf == true;

    public static void Run(TreeNode root)
    {
        // The tree without its cuts, in pre-order; and the cuts, each with the place that it stands above.
        List<(TreeNode Node, int Parent)> places = [];
        List<(TreeNode Node, int Place)> cuts = [];
        var pending = new Stack<(TreeNode Node, int Parent)>([(root, -1)]);
        while (pending.TryPop(out var next))
        {
            while (next.Node is { IsLeaf: false } cut && IsCut(cut))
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
            foreach (Inequality edge in places[place].Node.CitedEdges)
            {
                Cite(edge, place);
            }
        }

        // At one node, a cut stands just above the last cut that rests on it, so that its own proof can use all before that.
        // Bounds stand on top, and so does the first cut, which may be the one that rounds the goal.
        Dictionary<Inequality, int> ranks = [];
        for (int i = cuts.Count - 1; i >= 0; i--)
        {
            (TreeNode cut, int place) = cuts[i];
            bool isBound = cut.IsLemma && cut.LeftEdge!.Row.Count == 1;
            int home = homes[cut.LeftEdge!] = isBound ? place : homes.GetValueOrDefault(cut.LeftEdge!, place),
                rank = ranks[cut.LeftEdge!] = isBound || i == 0 ? cuts.Count : ranks.GetValueOrDefault(cut.LeftEdge!, i);
            foreach (Inequality edge in cut.Right!.PreOrder().SelectMany(node => node.CitedEdges))
            {
                Cite(edge, home);
                ranks[edge] = Math.Max(rank, ranks.GetValueOrDefault(edge));
            }
        }

        foreach (TreeNode cut in cuts.Select(cut => cut.Node).Reverse().OrderBy(cut => ranks[cut.LeftEdge!]))
        {
            places[homes[cut.LeftEdge!]].Node.PutBelow([cut]);
        }

        void Cite(Inequality edge, int place) => homes[edge] = CommonAncestor(place, homes.GetValueOrDefault(edge, place));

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
