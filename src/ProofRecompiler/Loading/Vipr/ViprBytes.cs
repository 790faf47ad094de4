using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>Sorts the bytes of a certificate's steps by what they state, as they stream by.</summary>
internal sealed class ViprBytes
{
    private long steps;
    private long cuts;
    private long onRows;
    private long onBounds;

    public void Add(ViprView view, ReadOnlySpan<byte> text, List<ViprEntry> entries)
    {
        foreach (ViprEntry entry in entries)
        {
            (ViprRule rule, ViprVector left) = (entry.Step.Rule, entry.Step.Row.Left);
            steps += entry.End - entry.Start + 1;
            cuts += rule != ViprRule.Assume && left.Count > 0 && left != view.Claim.Objective ? entry.Reason - entry.Start : 0;
            var scanner = new ViprScanner(text, entry.Reason, Limits.None);
            if (rule == ViprRule.Weak && scanner.SkipToBrace() && !scanner.SkipToBrace())
            {
                onBounds += scanner.Position - entry.Reason;
            }

            for (
                int count = rule is ViprRule.Linear or ViprRule.Weak or ViprRule.Round ? scanner.Whole("a count") : 0;
                count > 0;
                count--
            )
            {
                (int start, int cited) = (scanner.Position, scanner.Whole("an index"));
                scanner.Word("a multiplier");
                (view.RowOf(cited).Left.Count == 1 ? ref onBounds : ref onRows) += scanner.Position - start;
            }
        }
    }

    public ByteSplit Of(long fileBytes) =>
        new(Math.Max(0, fileBytes - steps), steps - cuts - onRows - onBounds, cuts, onRows, onBounds);
}
