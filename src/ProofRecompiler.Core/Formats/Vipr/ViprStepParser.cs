using System.Runtime.InteropServices;
using System.Text;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>
/// Reads the steps of the DER section in two goes: the stated row first, because a reason can be checked only once the
/// rows that it cites are known. One instance serves one thread.
/// </summary>
internal sealed class ViprStepParser(ViprClaim claim, Limits limits)
{
    private readonly ViprRowParser rows = new(claim.Problem.Dimension) { Objective = claim.Objective };
    private readonly List<ViprTerm> terms = [];
    private byte[] text = [];

    /// <summary>The terms of the reason read last, less those with a zero multiplier.</summary>
    public ReadOnlySpan<ViprTerm> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>Reads a step, all but the inside of its reason.</summary>
    /// <param name="scanner">Left at the start of the next step.</param>
    /// <param name="reason">The offset of that inside, after the rule's name.</param>
    public ViprStep Statement(ref ViprScanner scanner, out int reason)
    {
        scanner.Name("a step");
        ViprRow row = rows.Constraint(ref scanner);
        scanner.Expect("{"u8);
        ViprRule rule = scanner.Accept("lin"u8)
            ? scanner.Accept("weak"u8)
                ? ViprRule.Weak
                : scanner.Accept("incomplete"u8)
                    ? ViprRule.Incomplete
                    : ViprRule.Linear
            : scanner.Accept("asm"u8)
                ? ViprRule.Assume
                : scanner.Accept("rnd"u8)
                    ? ViprRule.Round
                    : scanner.Accept("uns"u8)
                        ? ViprRule.Unsplit
                        : scanner.Accept("sol"u8)
                            ? ViprRule.Solution
                            : throw scanner.Unexpected("a reason (asm, lin, rnd, uns or sol)");
        reason = scanner.Position;
        scanner.SkipBraces();

        // The VIPR project's own example of weak steps closes one of them twice.
        _ = rule == ViprRule.Weak && scanner.Accept("}"u8);

        // Solvers get the index of last use wrong, and nothing here depends on it.
        scanner.Ratio("the index of the step's last use", out _);

        // SCIP marks some steps as global. The word is the next step's label only if a sense and a number follow it.
        ViprScanner ahead = scanner;
        if (ahead.Accept("global"u8) && !IsRestOfConstraint(ahead))
        {
            scanner = ahead;
        }

        return new(row, rule);
    }

    /// <summary>Reads the inside of a reason.</summary>
    /// <param name="scanner">At the offset that <see cref="Statement"/> gave.</param>
    /// <param name="rule">The step's rule.</param>
    /// <param name="index">The step's index.</param>
    /// <param name="cites">Takes a weak step's local bounds, and then the constraints that the reason cites.</param>
    /// <returns>The number of local bounds.</returns>
    public int Reason(ref ViprScanner scanner, ViprRule rule, int index, List<int> cites)
    {
        terms.Clear();
        int localBounds = rule == ViprRule.Weak ? LocalBounds(ref scanner, index, cites) : 0;
        if (rule is ViprRule.Linear or ViprRule.Weak or ViprRule.Round)
        {
            for (int left = scanner.Whole("a number of multipliers"); left > 0; left--)
            {
                var term = new ViprTerm(
                    Cite(ref scanner, index),
                    scanner.Ratio("a multiplier", out Integer denominator),
                    denominator
                );
                if (!term.Numerator.IsZero)
                {
                    terms.Add(term);
                    cites.Add(term.Index);
                }
            }
        }

        for (int left = rule == ViprRule.Unsplit ? 4 : 0; left > 0; left--)
        {
            cites.Add(Cite(ref scanner, index));
        }

        while (!scanner.Accept("}"u8))
        {
            cites.Add(rule == ViprRule.Incomplete ? Cite(ref scanner, index) : throw scanner.Unexpected("\"}\""));
        }

        return localBounds;
    }

    /// <summary>The terms of a step again, from the text that was kept.</summary>
    public ReadOnlySpan<ViprTerm> TermsOf(ViprStep step, int index, ViprSpool spool)
    {
        var scanner = new ViprScanner(spool.Read(step.TextOffset, step.TextLength, ref text), 0, limits);
        Reason(ref scanner, step.Rule, index, []);
        return Terms;
    }

    /// <summary>The label of the step that starts here.</summary>
    public static string Label(ReadOnlySpan<byte> text, Limits limits) =>
        Encoding.UTF8.GetString(new ViprScanner(text, 0, limits).Name("a step"));

    private static bool IsRestOfConstraint(ViprScanner scanner) =>
        (scanner.Accept("L"u8) || scanner.Accept("E"u8) || scanner.Accept("G"u8))
        && !(scanner.Accept("L"u8) || scanner.Accept("E"u8) || scanner.Accept("G"u8));

    private static int Cite(ref ViprScanner scanner, int index)
    {
        int cited = scanner.Whole("a constraint's index");
        return cited < index ? cited : throw NotEarlier(ref scanner, cited, index);
    }

    private static ViprSyntaxException NotEarlier(ref ViprScanner scanner, int cited, int index) =>
        scanner.Fault(
            $"constraint {index} cites {(cited == index ? "itself" : $"constraint {cited}")}, "
                + "and a step may cite only earlier ones"
        );

    /// <summary>Only the constraint of each entry counts: its row says which bound it gives.</summary>
    private int LocalBounds(ref ViprScanner scanner, int index, List<int> cites)
    {
        scanner.Expect("{"u8);
        int count = scanner.Whole("a number of local bounds");
        for (int k = 0; k < count; k++)
        {
            if (!scanner.Accept("L"u8) && !scanner.Accept("U"u8))
            {
                throw scanner.Unexpected("a kind of bound (L or U)");
            }

            rows.Column(ref scanner);
            cites.Add(Cite(ref scanner, index));
            scanner.Ratio("a bound", out _);
        }

        scanner.Expect("}"u8);
        return count;
    }
}
