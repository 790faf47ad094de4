using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Trees;

public class NumberTextTests
{
    [Fact]
    public void Numbers_of_any_length_are_written_as_the_base_library_writes_them()
    {
        var random = new Random(1);
        foreach (int digits in Enumerable.Range(0, 620).Append(25_000))
        {
            Integer power = Integer.Pow(10, digits);
            foreach (Integer value in (Integer[])[power, 1 - power, power + 1, random.Number(1 + (digits * 10 / 3))])
            {
                var text = new ArrayBufferWriter<byte>();

                value.WriteTo(text);

                Encoding.ASCII.GetString(text.WrittenSpan).Should().Be(((BigInteger)value).ToString(CultureInfo.InvariantCulture));
            }
        }
    }
}
