using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>What a live node of a stored opening is.</summary>
internal enum NodeState
{
    Open,
    Closed,
    Split,
}

/// <summary>
/// Stores the search at the end of its opening, as bytes that point into the opening's log. Each fact is stored as a row with its
/// proof, so the bytes hold however the search that reads them would have gone about it. The parts are always made from this
/// form, with a checkpoint or without.
/// </summary>
/// <remarks>
/// In order: the counters, the best point, the pseudocosts, the facts above the root, the rows that presolve has left, the live
/// nodes in pre-order, and the learnt rows that are watched.
/// </remarks>
/// <param name="search">A search that is not over. It is of no use afterwards.</param>
internal sealed class OpeningWriter(BranchAndCut search)
{
    private readonly Trail trail = search.Trail;
    private readonly ProofLog log = search.Trail.Log!;
    private readonly ByteWriter writer = new();

    /// <summary>Null where an implied fact cannot be proved.</summary>
    /// <param name="nodes">The nodes that the whole opening has looked at.</param>
    public byte[]? Write(long nodes)
    {
        // The proof of a fact cites only earlier ones, and so tells which of those have to be kept.
        SearchNode[] live = [.. search.Root.Live()];
        Dictionary<SearchNode, ProvedFact[]?> facts = [];
        foreach (SearchNode node in Enumerable.Reverse(live).Where(node => node.Left is not null))
        {
            search.Tree.MoveTo(node);
            facts[node] = ProveFacts(node.Edge is null ? node.Start : node.Start + 1, node.Depth);
        }

        trail.PopTo(search.Root.Start);
        if (ProveFacts(0, depth: 0) is not { } above || facts.ContainsValue(null) || log.CitesGoal)
        {
            return null;
        }

        writer.List(above, WriteFact);
        writer.List(trail.Domain.Rules.View.Constraints, WriteCitation);
        writer.Flag(search.Directions is not null);
        writer.Real(search.Root.Bound);
        foreach (SearchNode node in live)
        {
            WriteNode(node, facts.GetValueOrDefault(node));
        }

        writer.List(trail.Domain.Clauses.Rows(), WriteLearnt);
        log.Segment.Flush();

        // The counters are final only now.
        var head = new ByteWriter();
        head.Count(nodes);
        head.Count(log.Ids);
        head.Flag(log.HasImages);
        PartCodec.WriteBest(head, search.Incumbent!.Best, search.Incumbent.Target);
        search.History.Write(head);
        return [.. head.Bytes, .. writer.Bytes];
    }

    /// <summary>
    /// Goes back to a place on the trail, and packs the proof of each fact on the way. A bound that is inlined is left out. So is
    /// one that nothing has cited, if no row explains it or its node is deep. A search finds those again.
    /// </summary>
    private ProvedFact[]? ProveFacts(int start, int depth)
    {
        var proved = new Stack<ProvedFact>();
        for (int place = trail.Count - 1; place >= start; place--)
        {
            Fact fact = trail.Domain.Facts[place];
            bool isWorthProving = fact.Cut is not null || (fact.Reason is not null && depth <= Tuning.Opening.MostProvedDepth);
            if (fact.IsInlined || (!isWorthProving && fact.Edge?.Id is null or 0))
            {
                continue;
            }

            Inequality edge = trail.Domain.EdgeOf(fact);
            if (trail.Justify(fact, search.CloseAside) is not var (opposite, proof))
            {
                return null;
            }

            proof = proof with { Cited = Array.FindAll(proof.Cited, cited => cited < place) };
            var stored = (LoggedTree)trail.Logged(proof, log.Pack(proof.Root)).Root.Packed!;
            proved.Push(new(edge, opposite, stored, fact.IsDormant));
        }

        return [.. proved];
    }

    private void WriteFact(ProvedFact fact)
    {
        WriteEdge(fact.Edge);
        writer.Flag(fact.Opposite.Row.IsStrict);
        writer.Count(fact.Opposite.Id);
        writer.Flag(fact.IsDormant);
        fact.Proof.Write(writer);
    }

    private void WriteEdge(Inequality edge)
    {
        writer.Row(edge.Row);
        writer.Count(log.IdOf(edge));
    }

    private void WriteCitation(Inequality row)
    {
        writer.Flag(row.Kind == RowKind.Constraint);
        writer.Count(row.Kind == RowKind.Constraint ? row.Index : row.Id);
    }

    private void WriteNode(SearchNode node, ProvedFact[]? facts)
    {
        // A lattice basis is large, and only a node that is still to be split needs one.
        double[][]? basis = node is { Left: null, Closure: null } ? node.Directions : null;
        writer.List(basis ?? [], direction => writer.List(direction, writer.Real));
        writer.Count(node.OrbitPath?.Length ?? 0);
        writer.Raw(node.OrbitPath);
        if (node.Left is not null)
        {
            writer.Count((int)NodeState.Split);
            writer.List(facts!, WriteFact);
            WriteChild(node.Left);
            WriteChild(node.Right!);
        }
        else if (node.Closure?.Root.Packed is LoggedTree proof)
        {
            writer.Count((int)NodeState.Closed);
            proof.Write(writer);
        }
        else
        {
            writer.Count((int)NodeState.Open);
        }
    }

    private void WriteChild(SearchNode child)
    {
        WriteEdge(child.Edge!);
        writer.Real(child.Bound);
        writer.Real(child.Share);
    }

    private void WriteLearnt(LearntRow learnt)
    {
        writer.Count(learnt.Row.Source.Id);
        writer.List(learnt.Literals, literal => writer.Count(literal));
    }

    private sealed record ProvedFact(Inequality Edge, Inequality Opposite, LoggedTree Proof, bool IsDormant);
}
