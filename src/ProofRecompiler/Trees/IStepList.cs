using ProofRecompiler.Checking;

namespace ProofRecompiler.Trees;

/// <summary>
/// The steps of a certificate that is yet to be written. They count on from the problem's rows, none rests on
/// itself, and some may be unused. Any thread may ask.
/// </summary>
internal interface IStepList
{
    /// <summary>The step that proves the claim. It states the claim's row itself, as viprchk wants.</summary>
    int Last { get; }

    /// <summary>One more than the highest step.</summary>
    int Count => Last + 1;

    /// <summary>Whether lin steps are to be written without their multipliers on bounds, wherever that is shorter.</summary>
    bool IsWeak => false;

    /// <summary>asm, lin, rnd or uns.</summary>
    ViprRule RuleOf(int step);

    /// <summary>All that the step's reason may cite; i₁, l₁, i₂, l₂ for uns.</summary>
    int[] CitesOf(int step);

    ViprRow RowOf(int step);

    /// <summary>The multipliers of a lin or rnd step: in lowest terms, and one at most for each constraint.</summary>
    ViprTerm[] TermsOf(int step);
}
