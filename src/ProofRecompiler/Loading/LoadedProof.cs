using ProofRecompiler.Checking;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Loading;

/// <summary>An input as a tree, with what else is known of its file.</summary>
/// <param name="Tree">Certified, but for the leaves that rest on a wrong step. A claim that needs no proof has one bare leaf.</param>
internal sealed record LoadedProof(ProofTree Tree)
{
    /// <summary>A JSON proof as its file states it; null for a certificate.</summary>
    public Proof? Stated { get; init; }

    /// <summary>What was counted as a certificate streamed by.</summary>
    public ViprAssistant? Log { get; init; }

    /// <summary>What a certificate proves as it stands; null if it needs mending.</summary>
    public VerifiedClaim? Verified { get; init; }

    /// <summary>What a certificate's steps rely on. Where it is null, the tree tells.</summary>
    public Reliance? Reliance { get; init; }

    /// <summary>The wrong steps that the tree rests on.</summary>
    public IReadOnlyList<ViprFault> Faults { get; init; } = [];

    /// <summary>The left edges of the cuts and lemmas that rest on those.</summary>
    public HashSet<Inequality> Doubtful { get; init; } = [];

    /// <summary>Names a node of the tree, by its <see cref="TreeNode.Origin"/>, for a message.</summary>
    public string Place(int node) => Stated?.Place("node", node) ?? $"node {node} of the certificate's tree";
}
