using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Formats;

public class InputFileTests
{
    private static readonly string Text = "{\"名前\": \"𝑥\"}" + new string(' ', 10_000) + "\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Every_encoding_gives_the_same_text_with_or_without_a_mark_or_gzip(string name)
    {
        foreach (byte[] bytes in new[] { Text, "\ufeff" + Text }.Select(Encoding.GetEncoding(name).GetBytes))
        {
            ReadAll(bytes).Should().Be(Text);
            ReadAll(ProofText.Gzip(bytes)).Should().Be(Text);
        }
    }

    [Theory]
    [InlineData("\n {", "Json")]
    [InlineData("// note\n{", "Json")]
    [InlineData("% note\nVER 1.0", "Vipr")]
    [InlineData("VER 1.1", "Vipr")]
    [InlineData("c note\np cnf 1 1", "Dimacs")]
    [InlineData("p cnf 1 1", "Dimacs")]
    public void The_format_is_known_by_content(string text, string format) =>
        new InputFile(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()).Format.ToString().Should().Be(format);

    [Theory]
    [InlineData(" \n", "*empty*")]
    [InlineData("\n<html>\n", "line 2*\"<html>\"*neither JSON*")]
    [InlineData("PK\u0003\u0004", "*archive*")]
    public void Other_content_is_refused(string text, string message) =>
        FluentActions
            .Invoking(() => ReadAll(Encoding.UTF8.GetBytes(text)))
            .Should()
            .Throw<BadInputException>()
            .WithMessage(message);

    [Fact]
    public void Gzip_that_is_cut_off_anywhere_is_refused()
    {
        byte[] packed = ProofText.Gzip(Encoding.UTF8.GetBytes(Text));
        for (int length = 2; length < packed.Length; length++)
        {
            FluentActions
                .Invoking(() => ReadAll(packed[..length]))
                .Should()
                .Throw<BadInputException>()
                .WithMessage("*truncated*");
        }
    }

    [Fact]
    public void Joined_gzip_files_read_as_one() =>
        ReadAll([.. ProofText.Gzip("{a"u8.ToArray()), .. ProofText.Gzip("b}"u8.ToArray())]).Should().Be("{ab}");

    [Theory]
    [InlineData("/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQADe2FifQC37EX0H1TliAABHARvLJzBH7bzfQEAAAAABFla", 0)]
    [InlineData("/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQADe2FifQC37EX0H1TliAABHARvLJzBH7bzfQEAAAAABFla", 8)]
    [InlineData("QlpoOTFBWSZTWTEAsREAAAEBgDAAAAogACGaaDNNMLxdyRThQkDEAsRE", 0)]
    [InlineData("KLUv/QRYIQAAe2FifTYTX/A=", 0)]
    public void Joined_streams_read_as_one_and_a_last_one_that_is_cut_off_is_refused(string packed, int padding)
    {
        // Each is the text "{ab}", packed.
        byte[] one = Convert.FromBase64String(packed);
        byte[] joined = [.. one, .. new byte[padding], .. one, .. one];

        ReadAll([.. joined, .. new byte[padding]]).Should().Be("{ab}{ab}{ab}");
        for (int missing = 1; missing < one.Length; missing++)
        {
            joined[..^missing]
                .Invoking(bytes => ReadAll(bytes))
                .Should()
                .Throw<BadInputException>($"{missing} bytes are missing");
        }
    }

    [Fact]
    public void The_limit_on_size_counts_unpacked_bytes()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Text);
        ReadAll(ProofText.Gzip(bytes), new() { MaxBytes = bytes.Length }).Should().Be(Text);
        FluentActions
            .Invoking(() => ReadAll(ProofText.Gzip(bytes), new() { MaxBytes = bytes.Length - 1 }))
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*--max-bytes*");
    }

    private static string ReadAll(byte[] bytes, Limits? limits = null)
    {
        var input = new InputFile(new MemoryStream(bytes), limits ?? new());
        var text = new MemoryStream();
        input.Stream.CopyTo(text);
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
