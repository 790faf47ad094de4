using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>What code outside the checker may see of a certificate that is being checked. It gives values, and can change nothing.</summary>
internal sealed class ViprView(ViprLedger ledger)
{
    public ViprClaim Claim => ledger.Claim;

    /// <summary>The step that has proved the claim, if one has.</summary>
    public int? Proving => ledger.IsProved ? ledger.Proving : null;

    /// <summary>The last step that would prove the claim but for its assumptions, if there is one.</summary>
    public int? Conditional => ledger.Conditional >= 0 ? ledger.Conditional : null;

    public ViprRow RowOf(int index) => ledger.Steps[index].Row;

    public int LineOf(int index) => ledger.Steps[index].Line;

    public List<int> AssumptionsOf(int index)
    {
        List<int> open = [];
        ledger.Steps[index].Assumptions?.CopyTo(open);
        return open;
    }

    /// <inheritdoc cref="ViprBounds.this[int, int]"/>
    public Fraction? BoundOf(int column, int side) => ledger.Bounds[column, side]?.Value;
}
