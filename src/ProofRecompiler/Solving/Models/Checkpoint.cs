using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Searches;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// A folder of finished parts, which any number of runs may share. Its label states the version, the model and the division into
/// parts. Each part is a file that is named after the part and the point that it started from, and ends in a checksum of its name
/// and bytes.
/// </summary>
internal sealed class Checkpoint
{
    private const int Version = 1;
    private const string Label = "checkpoint.txt";
    private const string Heading = "proof-recompiler checkpoint, version ";

    private readonly string folder;
    private readonly OpenModel model;
    private readonly Action<string> warn;
    private readonly string[] head;

    /// <summary>Makes the folder if need be.</summary>
    /// <exception cref="BadInputException">It cannot be written, or holds the checkpoint of another model or version.</exception>
    public Checkpoint(string folder, OpenModel model, Action<string> warn)
    {
        (this.folder, this.model, this.warn) = (folder, model, warn);
        head = [Heading + Version.ToString(CultureInfo.InvariantCulture), "model " + Digest(WriteModel)];
        Guard(folder, () => Directory.CreateDirectory(folder));
        Compare(head);
    }

    /// <summary>Labels the folder with these parts, or makes sure that it has that label.</summary>
    /// <exception cref="BadInputException">It holds other parts.</exception>
    public void Claim(Part[] parts, Incumbent incumbent)
    {
        string plan = Digest(writer =>
        {
            PartCodec.Write(writer, incumbent.Gap);
            PartCodec.Write(writer, incumbent.Best?.Point);
            writer.Write([
                model.Cost.IsVipr ? '1' : '0',
                model.Cost.IsFree ? '1' : '0',
            ]);
            foreach (Part part in parts)
            {
                writer.Write(part.Facts.Length);
                PartCodec.Write(writer, part.Node.Edge?.Row ?? new([], [], 0, 1));
            }
        });
        string[] lines = [.. head, string.Create(CultureInfo.InvariantCulture, $"parts {parts.Length} {plan}")];
        if (!Compare(lines))
        {
            Store(Path.Combine(folder, Label), Encoding.ASCII.GetBytes(string.Join('\n', lines) + "\n"));
        }
    }

    /// <summary>The part as it ended from the incumbent's point, or null if that is not there. A damaged one is named.</summary>
    public PartResult? Load(Part part, Incumbent incumbent)
    {
        string path = PathOf(part, incumbent.Best);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            int length = bytes.Length - SHA256.HashSizeInBytes;
            if (length < 0 || !Checksum(path, bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
            {
                throw new InvalidDataException("its checksum does not match");
            }

            using var reader = new BinaryReader(new MemoryStream(bytes, 0, length));
            return PartCodec.Read(reader, model, part, incumbent);
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            string cause =
                failure is InvalidDataException ? failure.Message
                : failure is UnauthorizedAccessException or IOException and not EndOfStreamException ? FileFault.Cause(failure)
                : "it is malformed";
            warn($"{path}: this part is damaged, because {cause}; it is searched again");
            return null;
        }
    }

    public void Save(Part part, Solution? start, PartResult result)
    {
        byte[] bytes = Bytes(writer => PartCodec.Write(writer, model, part, result));
        string path = PathOf(part, start);
        Store(path, [.. bytes, .. Checksum(path, bytes)]);
    }

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    private static byte[] Checksum(string path, ReadOnlySpan<byte> bytes) =>
        SHA256.HashData([.. Encoding.ASCII.GetBytes(Path.GetFileName(path)), .. SHA256.HashData(bytes)]);

    private static string Digest(Action<BinaryWriter> write) => Convert.ToHexStringLower(SHA256.HashData(Bytes(write)));

    private static void Guard(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"the checkpoint cannot be used: {FileFault.Cause(failure)}", failure) { File = path };
        }
    }

    /// <summary>A file takes its name only once it is whole.</summary>
    private static void Store(string path, byte[] bytes)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        Guard(path, () =>
        {
            try
            {
                File.WriteAllBytes(temporary, bytes);
                File.Move(temporary, path, overwrite: true);
            }
            finally
            {
                File.Delete(temporary);
            }
        });
    }

    /// <summary>Returns whether there is a label. If there is, it must start with these lines.</summary>
    private bool Compare(string[] wanted)
    {
        (string path, string[]? lines) = (Path.Combine(folder, Label), null);
        Guard(path, () => lines = File.Exists(path) ? File.ReadAllLines(path) : null);
        int same = lines?.Zip(wanted).TakeWhile(pair => pair.First == pair.Second).Count() ?? wanted.Length;
        string? fault =
            same == wanted.Length ? null
            : lines!.Length < 3 || !lines[0].StartsWith(Heading, StringComparison.Ordinal)
                ? "this is not the label of a checkpoint"
            : same == 0 ? $"the checkpoint has version {lines[0][Heading.Length..]}, and this release reads version {Version}"
            : same == 1 ? "the checkpoint belongs to another model"
            : "the checkpoint was made with another solution, solver, gap or output format, or by another release";
        return fault is null
            ? lines is not null
            : throw new BadInputException($"{fault}; use another folder") { File = path, Place = $"line {same + 1}" };
    }

    private string PathOf(Part part, Solution? start) =>
        Path.Combine(
            folder,
            string.Create(
                CultureInfo.InvariantCulture,
                $"{part.Index:D5}-{Digest(writer => PartCodec.Write(writer, start?.Point))[..16]}.part"
            )
        );

    private void WriteModel(BinaryWriter writer)
    {
        Array.ForEach(model.Problem.IsInteger, writer.Write);
        writer.Write(model.Objective.Maximize);
        PartCodec.Write(writer, model.Objective.Direction);
        foreach (Constraint row in model.Problem.Constraints)
        {
            writer.Write(row.Sense == Sense.Equal);
            PartCodec.Write(writer, row.Row);
        }
    }
}
