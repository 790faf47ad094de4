using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Documents;

/// <summary>A DIMACS formula: a problem with no proof.</summary>
internal sealed class FormulaDocument(CnfFormula formula) : Document
{
    public CnfFormula Formula => formula;

    public override Problem ReadProblem(Workers workers) => formula.ToProblem();

    public override Proof ReadProof(Workers workers) => throw NoProof();

    public override Verification Verify(Workers workers) => throw NoProof();

    public override Draft ToTree(bool mend, Workers workers) => throw NoProof();

    public override string? DifferenceFrom(Problem proven, Workers workers) =>
        formula.Difference(proven) ?? ProblemComparison.Shortfall(proven, formula.ToProblem());

    private static BadInputException NoProof() =>
        new(
            "this is a DIMACS formula, not a proof; \"verify PROOF --against FORMULA\" checks a refutation of it, and \"generate tseitin\" builds one"
        );
}
