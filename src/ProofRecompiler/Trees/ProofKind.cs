namespace ProofRecompiler.Documents;

/// <summary>The kinds of proof that a conversion gives.</summary>
public enum ProofKind
{
    /// <summary>A binary tree of branches.</summary>
    Branching,

    /// <summary>A list of Chvátal–Gomory cuts.</summary>
    CuttingPlanes,
}
