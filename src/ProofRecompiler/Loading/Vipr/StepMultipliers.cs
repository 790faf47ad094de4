using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// Reads the multipliers of a checked certificate again, from the text that was kept. Any thread may ask.
/// </summary>
/// <param name="ledger">The certificate.</param>
/// <param name="spool">The text that it was read from.</param>
/// <param name="limits">Those that the file was read under.</param>
internal sealed class StepMultipliers(ViprLedger ledger, ViprSpool spool, Limits limits)
{
    private readonly List<ViprStep> steps = ledger.Steps;
    private readonly ConcurrentBag<(ViprStepParser Parser, ViprSum Sum)> idleTools = [];

    /// <summary>The multipliers of a lin or rnd step that follows, with those that complete it.</summary>
    public List<ViprTerm> TermsOf(int index)
    {
        ViprStep step = steps[index];
        if (step.Rule == ViprRule.Incomplete)
        {
            return [.. ledger.Completions[index]];
        }

        if (!idleTools.TryTake(out var tools))
        {
            tools = (new(ledger.Claim, limits), new(ledger.Claim.Problem.Dimension, steps));
        }

        List<ViprTerm> terms = [.. tools.Parser.TermsOf(step, index, spool)];
        if (terms.Count < step.Cites.Length)
        {
            ViprShortfall shortfall = tools.Sum.Shortfall(CollectionsMarshal.AsSpan(terms), step.Row.Left);
            foreach ((_, Integer lack, Integer divisor) in shortfall.Lacks)
            {
                int bound = step.Cites[terms.Count];
                ViprVector left = steps[bound].Row.Left;
                Integer numerator = lack * left.DenominatorAt(0) * left.Values[0].Sign;
                terms.Add(new(bound, numerator, shortfall.Denominator * divisor * Integer.Abs(left.Values[0])));
            }
        }

        idleTools.Add(tools);
        return terms;
    }
}
