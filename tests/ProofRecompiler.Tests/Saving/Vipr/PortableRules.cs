using System.Globalization;

namespace ProofRecompiler.Tests.Saving.Vipr;

/// <summary>What every known VIPR checker asks of a valid certificate, read off its text.</summary>
internal static class PortableRules
{
    public static void ShouldHoldFor(string text)
    {
        string[][] lines =
        [
            .. text.Split('\n').SkipWhile(line => line.StartsWith('%')).SkipLast(1).Select(line => line.Split(' ')),
        ];
        int At(string section) => Array.FindLastIndex(lines, line => line[0] == section && line.Length < 5);

        lines[0].Should().Equal("VER", "1.0");
        lines.SelectMany(line => line).Should().NotContain(word => word.Contains('%', StringComparison.Ordinal));
        string[][] steps = lines[(At("DER") + 1)..];
        steps.Should().HaveCount(Number(lines[At("DER")][1]), "each step has a line of its own");
        List<int> senses = [.. lines[(At("CON") + 1)..At("RTP")].Select(SenseOf)];
        foreach (string[] step in steps)
        {
            string.Join(' ', step[1..]).Should().MatchRegex(@"^[LEG] [-\d/ ]+(OBJ )?\{ (asm|lin|rnd|uns) [-\d/ ]*\} -?\d+$");
            string[] reason = step[(Array.IndexOf(step, "{") + 1)..^2];
            if (reason[0] is "lin" or "rnd")
            {
                reason[2..]
                    .Chunk(2)
                    .Select(term => senses[Number(term[0])] * (term[1][0] == '-' ? -1 : 1))
                    .Where(sense => sense != 0 && sense != SenseOf(step))
                    .Should()
                    .BeEmpty($"step {step[0]} must state the sense of its combination");
            }

            senses.Add(SenseOf(step));
        }

        if (steps is [.., var last])
        {
            bool maximizes = lines[At("OBJ")][1] == "max";
            string.Join(' ', last[1..4])
                .Should()
                .BeOneOf(
                    lines[At("RTP")] is [_, "range", var lower, var upper]
                        ? [maximizes ? $"L {upper} OBJ" : $"G {lower} OBJ"]
                        : ["G 1 0", "L -1 0", "G 1 OBJ", "L -1 OBJ"]
                );
        }
    }

    private static int SenseOf(string[] row) => "LEG".IndexOf(row[1], StringComparison.Ordinal) - 1;

    private static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);
}
