using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>The size of a proof, with ⟨p/q⟩ = 1 + ⌈log₂(|p|+1)⌉ + ⌈log₂(q+1)⌉.</summary>
public sealed class Figures
{
    private Figures() { }

    /// <summary>The nodes of a tree; 0 for a cutting-plane proof.</summary>
    public long Nodes { get; private set; }

    /// <summary>The leaves of a tree.</summary>
    public long Leaves { get; private set; }

    /// <summary>The edges on the longest path of a tree.</summary>
    public int Depth { get; private set; }

    /// <summary>The lemma nodes of a tree.</summary>
    public long Lemmas { get; private set; }

    /// <summary>The cuts of a cutting-plane proof; null for a tree.</summary>
    public long? Cuts { get; private set; }

    /// <summary>The bit length of the largest absolute value in a branch or cut, lemmas aside.</summary>
    public int MaxCoefficientBits { get; private set; }

    /// <summary>The most non-zero multipliers in one certificate.</summary>
    public int MaxSupport { get; private set; }

    /// <summary>Σ ⟨·⟩ over the non-zero entries and right-hand sides of all branches, cuts and lemmas.</summary>
    public long BranchBits { get; private set; }

    /// <summary>Σ ⟨·⟩ over the non-zero multipliers.</summary>
    public long FarkasBits { get; private set; }

    /// <summary><see cref="BranchBits"/> + <see cref="FarkasBits"/>: what the file size follows.</summary>
    public long StoredBits => BranchBits + FarkasBits;

    /// <summary>The paper's ⟨T⟩: nodes, edges, and dense labels on both.</summary>
    public long BitSize { get; private set; }

    /// <summary>Whether every leaf or cut has multipliers.</summary>
    public bool IsCertified { get; private set; } = true;

    internal static Figures Of(Proof proof, Workers workers)
    {
        Problem problem = proof.Problem;
        int rows = problem.Constraints.Sum(row => row.Sense == Sense.Equal ? 2 : 1) + (problem.Goal is null ? 0 : 1);
        return proof switch
        {
            BranchingProof tree => OfTree(tree, rows, workers),
            CuttingPlaneProof cuts => OfCuts(cuts, rows),
            _ => OfEnumeration((EnumerativeProof)proof),
        };
    }

    private static Figures OfTree(BranchingProof proof, int rows, Workers workers)
    {
        int[] depths = new TreeShape(proof.Nodes).Depths;
        var total = new Figures
        {
            Nodes = depths.Length,
            Depth = depths.Max(),
            BitSize = (2L * depths.Length) - 1,
        };
        workers.ForRanges(depths.Length, (start, end) =>
        {
            var part = new Figures();
            for (int i = start; i < end; i++)
            {
                Node node = proof.Nodes[i];
                if (node.Split is not { } split)
                {
                    part.Leaves++;
                    part.AddCertificate(proof.SizeAt(i), rows + depths[i]);
                    continue;
                }

                long stored = split.StoredBits;
                Fraction b = split.Rhs;
                part.BranchBits += stored;
                part.BitSize +=
                    (3 * Dense(stored - b.BitSize, split.Count, proof.Problem.Dimension))
                    + (2 * b.BitSize)
                    + (node.IsLemma ? b : b + 1).BitSize;
                part.Lemmas += node.IsLemma ? 1 : 0;
                part.MaxCoefficientBits = Math.Max(part.MaxCoefficientBits, node.IsLemma ? 0 : split.MaxBits);
            }

            lock (depths)
            {
                total.Add(part);
            }
        });
        return total;
    }

    private static Figures OfCuts(CuttingPlaneProof proof, int rows)
    {
        var figures = new Figures { Cuts = proof.Cuts.Length };
        foreach ((int i, Cut cut) in proof.Cuts.Index())
        {
            figures.AddDirection(cut.Direction, proof.Problem.Dimension, labels: 1, cut.Bound is { } b ? [b] : []);
            figures.AddCertificate(CertificateSize.Of(cut.From), rows + i);
        }

        figures.AddCertificate(CertificateSize.Of(proof.Farkas), rows + proof.Cuts.Length);
        return figures;
    }

    private static Figures OfEnumeration(EnumerativeProof proof)
    {
        var figures = new Figures
        {
            Nodes = proof.Nodes.Length,
            BitSize = (2L * proof.Nodes.Length) - 1,
            IsCertified = false,
        };
        var pendingDepths = new Stack<int>([0]);
        foreach (EnumerativeNode node in proof.Nodes)
        {
            int depth = pendingDepths.Pop();
            long children = node.ChildCount.Small;
            figures.Depth = Math.Max(figures.Depth, depth);
            figures.Leaves += children == 0 ? 1 : 0;
            if (node.Direction is not null)
            {
                figures.AddDirection(node.Direction, proof.Problem.Dimension, labels: 1 + children, [node.Lower, node.Upper]);
                figures.BitSize += node.Lower.BitSize + node.Upper.BitSize;
            }

            for (long child = 0; child < children; child++)
            {
                figures.BitSize += ((Fraction)(node.Lower.Ceiling() + child)).BitSize;
                pendingDepths.Push(depth + 1);
            }
        }

        return figures;
    }

    /// <summary>⟨v⟩ of a vector whose non-zero entries take these bits: one more for each entry, and two for each zero.</summary>
    private static long Dense(long bits, int nonZeros, long length) => length + bits + (2 * (length - nonZeros));

    private void AddDirection(SparseVector a, int dimension, long labels, Fraction[] bounds)
    {
        long bits = a.Values.Sum(value => (long)value.BitSize);
        BranchBits += bits + bounds.Sum(bound => (long)bound.BitSize);
        BitSize += labels * Dense(bits, a.Count, dimension);
        MaxCoefficientBits = a
            .Values.Concat(bounds)
            .Aggregate(MaxCoefficientBits, (most, value) => Math.Max(most, value.Floor().BitLength));
    }

    private void AddCertificate(CertificateSize? size, long length)
    {
        if (size is not (int terms, long bits))
        {
            IsCertified = false;
            return;
        }

        FarkasBits += bits;
        BitSize += Dense(bits, terms, length);
        MaxSupport = Math.Max(MaxSupport, terms);
    }

    private void Add(Figures part)
    {
        Leaves += part.Leaves;
        Lemmas += part.Lemmas;
        BranchBits += part.BranchBits;
        FarkasBits += part.FarkasBits;
        BitSize += part.BitSize;
        MaxCoefficientBits = Math.Max(MaxCoefficientBits, part.MaxCoefficientBits);
        MaxSupport = Math.Max(MaxSupport, part.MaxSupport);
        IsCertified &= part.IsCertified;
    }
}
