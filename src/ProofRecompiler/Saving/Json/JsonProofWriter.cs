using System.Buffers;
using System.Text;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Saving.Json;

/// <summary>Writes a proof of any kind as version 1 JSON, with one constraint, node or cut a line.</summary>
internal sealed class JsonProofWriter
{
    private readonly Stream output;
    private readonly Workers workers;
    private readonly byte[][] names;
    private readonly ArrayBufferWriter<byte> pending = new();

    private JsonProofWriter(Problem problem, Stream output, Workers workers) =>
        (this.output, this.workers, names) = (output, workers, Array.ConvertAll(problem.Variables, JsonValueWriter.Quote));

    private JsonValueWriter Text => new(pending, names);

    public static void Write(Proof proof, Stream output, Workers workers)
    {
        var writer = new JsonProofWriter(proof.Problem, output, workers);
        writer.WriteHeader(proof);
        writer.WriteProblem(proof.Problem);
        writer.WriteSteps(proof);
        writer.Text.Raw("\n}\n"u8);
        output.Write(writer.pending.WrittenSpan);
    }

    /// <summary>The value of the "format" key.</summary>
    public static string FormatOf(Proof proof) =>
        proof switch
        {
            BranchingProof => JsonProofReader.Branching,
            EnumerativeProof => JsonProofReader.Enumerative,
            _ => JsonProofReader.CuttingPlanes,
        };

    private void WriteHeader(Proof proof)
    {
        Text.Raw(Encoding.ASCII.GetBytes($"{{\n\"format\":\"{FormatOf(proof)}\",\n\"version\":1"));
        if (proof.Comment is { } comment)
        {
            Key("comment"u8).Raw(JsonValueWriter.Quote(comment));
        }
    }

    private void WriteProblem(Problem problem)
    {
        if (problem.Variables.AsSpan().SequenceEqual(Problem.DefaultNames(problem.Dimension)))
        {
            Key("variables"u8).Number(problem.Dimension);
        }
        else
        {
            WriteInline(Key("variables"u8), names, (text, name) => text.Raw(name));
        }

        if (problem.IsInteger.Contains(false))
        {
            WriteInline(Key("continuous"u8), names.Where((_, j) => !problem.IsInteger[j]), (text, name) => text.Raw(name));
        }

        WriteLines("constraints"u8, problem.Constraints, WriteConstraint);
        if (problem.Ellipsoid is { } ellipsoid)
        {
            Key("ellipsoid"u8).Raw("{\"center\":"u8);
            Text.List(ellipsoid.Center);
            Text.Raw(",\"matrix\":"u8);
            WriteInline(Text, ellipsoid.Matrix, (text, row) => text.List(row));
            Text.Raw(",\"radiusSquared\":"u8);
            Text.Number(ellipsoid.RadiusSquared);
            Text.Raw("}"u8);
        }

        if (problem.Claim is Claim.Range { Objective: var objective, Dual: { } bound })
        {
            Key("objective"u8).Raw(objective.Maximize ? "{\"sense\":\"max\",\"a\":"u8 : "{\"sense\":\"min\",\"a\":"u8);
            Text.Vector(objective.Direction);
            Text.Raw(",\"bound\":"u8);
            Text.Number(bound);
            Text.Raw("}"u8);
        }

        if (problem.Solution is { } solution)
        {
            Key("solution"u8).Vector(solution);
        }
    }

    private void WriteSteps(Proof proof)
    {
        switch (proof)
        {
            case BranchingProof tree:
                WriteLines("tree"u8, tree.Nodes, WriteNode);
                break;
            case EnumerativeProof enumeration:
                WriteNested(enumeration.Nodes);
                break;
            case CuttingPlaneProof cuts:
                WriteLines("cuts"u8, cuts.Cuts, WriteCut);
                if (cuts.Farkas is { } farkas)
                {
                    Key("farkas"u8).Multipliers(farkas, ofCuts: true);
                }

                break;
        }
    }

    private static void WriteConstraint(JsonValueWriter text, Constraint constraint)
    {
        text.Raw("{"u8);
        if (constraint.Name is { } name)
        {
            text.Raw([.. "\"name\":"u8, .. JsonValueWriter.Quote(name), (byte)',']);
        }

        Row row = constraint.Stated;
        text.Raw("\"a\":"u8);
        text.Vector(row);
        text.Raw(",\"sense\":\""u8);
        text.Raw(
            constraint.Sense switch
            {
                Sense.AtMost => "<="u8,
                Sense.AtLeast => ">="u8,
                _ => "="u8,
            }
        );
        text.Raw("\",\"b\":"u8);
        text.Number(row.Rhs);
        text.Raw("}"u8);
    }

    private static void WriteNode(JsonValueWriter text, Node node)
    {
        text.Raw(node.IsLemma ? "{\"lemma\":true,"u8 : "{"u8);
        if (node.Split is { } split)
        {
            text.Raw("\"a\":"u8);
            text.Vector(split);
            text.Raw(",\"b\":"u8);
            text.Number(split.Rhs);
        }
        else if (node.Farkas is { } farkas)
        {
            text.Raw("\"farkas\":"u8);
            text.Multipliers(farkas, ofCuts: false);
        }

        text.Raw("}"u8);
    }

    private static void WriteCut(JsonValueWriter text, Cut cut)
    {
        text.Raw("{\"a\":"u8);
        text.Vector(cut.Direction);
        if (cut.Bound is { } bound)
        {
            text.Raw(",\"b\":"u8);
            text.Number(bound);
        }

        if (cut.From is { } from)
        {
            text.Raw(",\"from\":"u8);
            text.Multipliers(from, ofCuts: true);
        }

        text.Raw("}"u8);
    }

    private static void WriteInline<T>(JsonValueWriter text, IEnumerable<T> items, Action<JsonValueWriter, T> write)
    {
        text.Raw("["u8);
        foreach ((int i, T item) in items.Index())
        {
            text.Raw(i == 0 ? ""u8 : ","u8);
            write(text, item);
        }

        text.Raw("]"u8);
    }

    private void WriteNested(EnumerativeNode[] nodes)
    {
        // For each node, how many lists of children end with it.
        var ended = new int[nodes.Length];
        var awaited = new Stack<long>();
        for (int i = 0; i < nodes.Length; i++)
        {
            long left = nodes[i].ChildCount.Small;
            for (; left == 0 && awaited.TryPop(out long siblings); ended[i] += left == 0 ? 1 : 0)
            {
                left = siblings - 1;
            }

            awaited.Push(left);
        }

        Key("tree"u8);
        WriteEach(nodes.Length, (text, i) =>
        {
            EnumerativeNode node = nodes[i];
            text.Raw(node.Direction is null ? "\n{}"u8 : "\n{\"a\":"u8);
            if (node.Direction is not null)
            {
                text.Vector(node.Direction);
                text.Raw(",\"lower\":"u8);
                text.Number(node.Lower);
                text.Raw(",\"upper\":"u8);
                text.Number(node.Upper);
                text.Raw(node.ChildCount.IsZero ? ",\"children\":[]}"u8 : ",\"children\":["u8);
            }

            for (int level = 0; level < ended[i]; level++)
            {
                text.Raw("]}"u8);
            }

            text.Raw(node.ChildCount.IsZero && i + 1 < nodes.Length ? ","u8 : ""u8);
        });
    }

    private void WriteLines<T>(ReadOnlySpan<byte> key, T[] items, Action<JsonValueWriter, T> write)
    {
        Key(key).Raw("["u8);
        WriteEach(items.Length, (text, i) =>
        {
            text.Raw(i == 0 ? "\n"u8 : ",\n"u8);
            write(text, items[i]);
        });
        Text.Raw("\n]"u8);
    }

    private void WriteEach(int count, Action<JsonValueWriter, int> write)
    {
        output.Write(pending.WrittenSpan);
        pending.ResetWrittenCount();
        OrderedOutput.Write(output, count, workers, (run, start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                write(new(run, names), i);
            }
        });
    }

    private JsonValueWriter Key(ReadOnlySpan<byte> key)
    {
        Text.Raw([.. ",\n\""u8, .. key, .. "\":"u8]);
        return Text;
    }
}
