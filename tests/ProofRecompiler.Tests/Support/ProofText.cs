using System.IO.Compression;
using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Json;

namespace ProofRecompiler.Tests.Support;

/// <summary>Proofs to and from JSON text.</summary>
internal static class ProofText
{
    public static Proof Read(string text, Limits? limits = null, int jobs = 1) =>
        Read(Encoding.UTF8.GetBytes(text), limits, jobs);

    public static Proof Read(byte[] bytes, Limits? limits = null, int jobs = 1)
    {
        var input = new InputFile(new MemoryStream(bytes), limits ?? new());
        return JsonProofReader.Read(input.Stream, limits ?? new(), new Workers(jobs));
    }

    public static Proof Load(string path) => Read(File.ReadAllBytes(path));

    public static string Write(Proof proof, int jobs = 1)
    {
        var text = new MemoryStream();
        new JsonWriter().Write(proof, text, new(), new Workers(jobs));
        return Encoding.UTF8.GetString(text.ToArray());
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A valid, certified flat proof of this depth that 2x = 1 has no integer solution, one node a line.</summary>
    public static string Chain(int depth)
    {
        var text = new StringBuilder("""{"variables":["x"],"constraints":[{"a":[2],"sense":"=","b":1}],"tree":[""");
        for (int level = 0; level < depth; level++)
        {
            text.Append(FormattableString.Invariant($"\n{{\"a\":[1],\"b\":{level + 1 - depth}}},"));
            text.Append(FormattableString.Invariant($"\n{{\"farkas\":{{\"rows\":{{\"0\":-1}},\"path\":{{\"{level}\":2}}}}}},"));
        }

        return text.Append(
                FormattableString.Invariant($"\n{{\"farkas\":{{\"rows\":{{\"0\":1}},\"path\":{{\"{depth - 1}\":2}}}}}}\n]}}\n")
            )
            .ToString();
    }
}
