using System.Numerics;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// A finished part as bytes: its node count, its best point, and its tree in pre-order. A leaf cites by number: 0 is the cutoff
/// row, then come the model's rows, the part's facts, the rows that were learnt before, and the edges above the leaf.
/// </summary>
internal static class PartCodec
{
    private enum Tag : byte
    {
        Leaf,
        Branch,
        Lemma,
    }

    public static void Write(BinaryWriter writer, OpenModel model, Part part, PartResult result)
    {
        writer.Write(result.Nodes);
        Write(writer, result.Best?.Point);
        writer.Write(result.Proof is not null);
        Dictionary<Inequality, int> numbers = [];
        List<Inequality?> given = Given(model, part, null);
        foreach ((int number, Inequality? row) in given.Index().Where(entry => entry.Item is not null))
        {
            numbers[row!] = number;
        }

        var pending = new Stack<(TreeNode Node, int Next)>(result.Proof is null ? [] : [(result.Proof, given.Count)]);
        while (pending.TryPop(out var item))
        {
            TreeNode node = item.Node;
            writer.Write(
                (byte)(
                    node.IsLeaf ? Tag.Leaf
                    : node.IsLemma ? Tag.Lemma
                    : Tag.Branch
                )
            );
            if (node.IsLeaf)
            {
                writer.Write7BitEncodedInt(node.Refutation!.Terms.Length);
                foreach ((Inequality row, Fraction factor) in node.Refutation.Terms)
                {
                    writer.Write7BitEncodedInt(numbers.GetValueOrDefault(row));
                    Write(writer, factor);
                }

                continue;
            }

            Write(writer, node.LeftEdge.Row);
            numbers[node.LeftEdge] = numbers[node.RightEdge] = item.Next;
            pending.Push((node.Right, item.Next + 1));
            pending.Push((node.Left, item.Next + 1));
        }
    }

    /// <summary>Reads a part, and checks its point and each of its leaves.</summary>
    /// <param name="reader">The bytes.</param>
    /// <param name="model">The model.</param>
    /// <param name="part">The part.</param>
    /// <param name="incumbent">Of the part, at its start.</param>
    /// <exception cref="InvalidDataException">Either check fails.</exception>
    public static PartResult Read(BinaryReader reader, OpenModel model, Part part, Incumbent incumbent)
    {
        long nodes = reader.ReadInt64();
        if (reader.ReadBoolean() && ReadVector(reader) is var point)
        {
            Require(Solutions.Fault(model.Problem, point) is null, "its point is not feasible");
            incumbent.Offer(new Solution(point, model.Objective.Sign * model.Objective.At(point)));
        }

        TreeNode? root = reader.ReadBoolean() ? TreeNode.Leaf() : null;
        Require(root is not null || incumbent.IsFinal, "it has no proof");
        (List<Inequality?> rows, var scratch) = (Given(model, part, incumbent.Cutoff), new RowSum(model.Problem.Dimension));
        var pending = new Stack<(TreeNode Node, Inequality? Edge, int Count)>(root is null ? [] : [(root, null, rows.Count)]);
        while (pending.TryPop(out var item))
        {
            rows.RemoveRange(item.Count, rows.Count - item.Count);
            rows.AddRange(item.Edge is null ? [] : [item.Edge]);
            (TreeNode node, var tag) = (item.Node, (Tag)reader.ReadByte());
            if (tag == Tag.Leaf)
            {
                var terms = new Multiple[Count(reader)];
                for (int k = 0; k < terms.Length; k++)
                {
                    terms[k] = new(
                        rows[reader.Read7BitEncodedInt()] ?? throw new InvalidDataException("it cites no row"),
                        ReadFraction(reader)
                    );
                }

                node.Refutation = new(terms);
                Require(node.Refutation.Holds(model.Problem, scratch), "one of its leaves does not add up");
                continue;
            }

            Row row = Row.Of(ReadVector(reader), ReadFraction(reader));
            Require(tag == Tag.Lemma || model.Problem.IsIntegral(row), "one of its branches is not integral");
            node.Become(TreeNode.Split(row, tag == Tag.Lemma, Change.ProvedAgain));
            pending.Push((node.Right = TreeNode.Leaf(), node.RightEdge, rows.Count));
            pending.Push((node.Left = TreeNode.Leaf(), node.LeftEdge, rows.Count));
        }

        return new(root, incumbent.Best, incumbent.Cutoffs, nodes) { IsLoaded = true };
    }

    public static void Write(BinaryWriter writer, Row row)
    {
        WriteVector(writer, row.Direction());
        Write(writer, row.Rhs);
    }

    public static void Write(BinaryWriter writer, SparseVector? vector)
    {
        writer.Write(vector is not null);
        if (vector is not null)
        {
            WriteVector(writer, vector);
        }
    }

    public static void Write(BinaryWriter writer, Fraction value)
    {
        Write(writer, value.Numerator);
        Write(writer, value.Denominator);
    }

    private static List<Inequality?> Given(OpenModel model, Part part, Inequality? cutoff) =>
        [
            cutoff,
            .. model.Premises.All,
            .. part.Facts.Select(fact => fact.Edge),
            .. part.Learnt.Select(learnt => learnt.Row.Source),
        ];

    private static void Require(bool holds, string fault) => _ = holds ? 0 : throw new InvalidDataException(fault);

    private static void WriteVector(BinaryWriter writer, SparseVector vector)
    {
        writer.Write7BitEncodedInt(vector.Count);
        for (int k = 0; k < vector.Count; k++)
        {
            writer.Write7BitEncodedInt(vector.Columns[k]);
            Write(writer, vector.Values[k]);
        }
    }

    /// <summary>The number of its bytes, and then these in two's complement, the lowest first.</summary>
    private static void Write(BinaryWriter writer, Integer value)
    {
        byte[] bytes = ((BigInteger)value).ToByteArray();
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    private static int Count(BinaryReader reader)
    {
        int count = reader.Read7BitEncodedInt();
        Require(count >= 0 && count <= reader.BaseStream.Length, "a count is out of range");
        return count;
    }

    private static SparseVector ReadVector(BinaryReader reader) =>
        SparseVector.Of(Enumerable.Range(0, Count(reader)).Select(_ => (reader.Read7BitEncodedInt(), ReadFraction(reader))));

    private static Fraction ReadFraction(BinaryReader reader) => Fraction.Of(ReadInteger(reader), ReadInteger(reader));

    private static Integer ReadInteger(BinaryReader reader) => (Integer)new BigInteger(reader.ReadBytes(Count(reader)));
}
