using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>
/// Algorithm 3 of the paper: an enumerative proof T as a certified list of at most 2|T| − 1 Chvátal–Gomory cuts. A cut pushes
/// the hyperplane a·x = b onto a face of the body, the child for b cuts that face off, and the next cut pushes on.
/// </summary>
/// <remarks>
/// Each cut is lifted through all the faces above it as soon as it is found, so there is no recursion. The relaxation holds the
/// cuts in force, then one row −a·x ≤ −b for each face. A push makes the cuts that removed the face before it redundant for the
/// rest of the proof, so about one cut a level is in force, however long the proof grows.
/// </remarks>
internal sealed class EnumToCP(EnumerativeProof proof, IRelaxation relaxation)
{
    private readonly CutList cuts = new(proof.Problem);
    private readonly int[][] children = ChildrenOf(proof.Nodes);
    private readonly List<Inequality> faces = [];

    /// <summary>The proof must be valid, as <see cref="EnumToBranching"/> decides.</summary>
    public static CuttingPlaneProof Convert(EnumerativeProof proof, Workers workers)
    {
        IRelaxation relaxation = Relaxation.For(new Premises(proof.Problem), workers.Cancellation);
        return new EnumToCP(proof, relaxation).Run(workers.Cancellation) with { Comment = proof.Comment };
    }

    private int CutsInForce => relaxation.Path.Count - faces.Count;

    private static int[][] ChildrenOf(EnumerativeNode[] nodes)
    {
        var children = new int[nodes.Length][];
        var roots = new Stack<int>();
        for (int i = nodes.Length - 1; i >= 0; roots.Push(i--))
        {
            children[i] = [.. Enumerable.Range(0, (int)nodes[i].ChildCount.Small).Select(_ => roots.Pop())];
        }

        return children;
    }

    private CuttingPlaneProof Run(CancellationToken cancellation)
    {
        var open = new Stack<Visit>([new(0, 0, null)]);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Visit visit = open.Pop();
            Verdict verdict = relaxation.Decide();
            if (verdict.Refutation is { } refutation)
            {
                if (open.Count == 0)
                {
                    return cuts.Trim(refutation).Finish(refutation);
                }

                relaxation.Pop();
                faces.RemoveAt(faces.Count - 1);
                continue;
            }

            EnumerativeNode node = proof.Nodes[visit.Node];
            ProvedCut push = relaxation.Strongest(
                Row.Of(node.Direction!, visit.Removed - 1 ?? node.Upper.Floor()),
                verdict.Point!
            );
            if (visit.Removed is not null || relaxation.ProbeWith(new(push.Cut.Negation())).Point is not null)
            {
                Apply(push, visit.CutsBefore);
            }

            if (push.Cut.Bound < node.Lower)
            {
                // There is no child below the lower bound, and the push has emptied the node.
                open.Push(visit with { Removed = push.Cut.Bound });
                continue;
            }

            // A face that is all of the body takes the node's place, so each face in the list lowers the dimension.
            var child = new Visit(children[visit.Node][(push.Cut.Bound - node.Lower.Ceiling()).Small], CutsInForce, null);
            var face = new Inequality(push.Cut.Reversed());
            if (relaxation.ProbeWith(new(face.Row.Negation())).Point is not null)
            {
                open.Push(visit with { Removed = push.Cut.Bound });
                faces.Add(face);
                relaxation.Push(face);
            }

            open.Push(child);
        }
    }

    /// <summary>Lifts a cut of the innermost face to K, and puts it in force in place of all but the first few cuts.</summary>
    private void Apply(ProvedCut cut, int cutsKept)
    {
        for (int level = faces.Count - 1; level >= 0; level--)
        {
            relaxation.Pop();
            cut = Lift(cut, faces[level]);
        }

        relaxation.PopTo(cutsKept);
        relaxation.Push(cuts.Add(cut));
        faces.ForEach(relaxation.Push);
    }

    /// <summary>
    /// The lifting lemma: for a cut a·x ≤ β of the face c·x = b, the least i ≥ 0 that makes (a + i·c)·x ≤ β + i·b a cut of the
    /// body around it. The face's multiplier in the cut's certificate, rounded up, is one such i, and every larger one works too.
    /// </summary>
    private ProvedCut Lift(ProvedCut cut, Inequality face)
    {
        Integer enough = cut.From.FactorOf(face).Ceiling();
        return enough.IsZero ? cut : relaxation.Least(0, enough, i => IntegerRows.Combine([(cut.Cut, 1), (face.Row, -i)]));
    }

    /// <param name="Node">The node whose face is the current body.</param>
    /// <param name="CutsBefore">How many cuts were in force when the node was entered.</param>
    /// <param name="Removed">The value of the child that was last cut off, or null before the first.</param>
    private readonly record struct Visit(int Node, int CutsBefore, Integer? Removed);
}
