namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// The open nodes of a search, the least bound first. Nodes that are no longer open are dropped as they come up.
/// </summary>
internal sealed class Frontier
{
    private readonly PriorityQueue<SearchNode, (double Bound, double Share, long Age)> queue = new();
    private long added;
    private int crowded = 1000;

    public SearchNode? Best
    {
        get
        {
            while (queue.TryPeek(out SearchNode? node, out _))
            {
                if (node.IsOpen)
                {
                    return node;
                }

                queue.Dequeue();
            }

            return null;
        }
    }

    public void Add(SearchNode node)
    {
        if (queue.Count > crowded)
        {
            (SearchNode, (double, double, long))[] open = [.. queue.UnorderedItems.Where(item => item.Element.IsOpen)];
            queue.Clear();
            queue.EnqueueRange(open);
            crowded = 1000 + (2 * open.Length);
        }

        queue.Enqueue(node, (node.Bound, -node.Share, added++));
    }
}
