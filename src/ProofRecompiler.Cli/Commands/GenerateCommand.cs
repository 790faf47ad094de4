using System.CommandLine;
using System.Diagnostics;
using ProofRecompiler.Families;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The families and their arguments. The upper limits keep a slip of the finger from filling memory or disk.</summary>
internal sealed class GenerateCommand : ToolCommand
{
    public GenerateCommand()
        : base(
            "generate",
            "Write a checked proof from one of the paper's families.",
            "generate gomory 8 --seed 2 -o proof.json",
            "generate tseitin formula.cnf -o refutation.json",
            "generate hypercube-extended 12 --split-cuts -o short.vipr"
        )
    {
        AddTseitin();
        AddHypercubes();
        AddHyperplanes();
        AddSearches();
    }

    public override int Run(ParseResult arguments, Session session) =>
        throw new UnreachableException("The parser demands a family.");

    private static Func<ParseResult, Session, CnfFormula, Proof> Refuter(FamilyCommand family)
    {
        var byVariables = family.Flag("--by-variables", "Branch on single edges and not on their sums, for comparison");
        return (given, session, formula) => Tseitin.Prove(formula, byVariables(given), session.Workers.Cancellation);
    }

    private void AddTseitin()
    {
        Family("tseitin", "formula.cnf", "The quasi-polynomial enumerative refutation of a Tseitin formula.", family =>
        {
            var (path, refute) = (family.File("F.cnf", "The formula, in DIMACS; - for standard input"), Refuter(family));
            return (given, session) =>
                new Source(path(given)).Read(session.Limits, session.Workers, input =>
                    input.File.Format == FileFormat.Dimacs
                        ? refute(given, session, DimacsReader.Read(input.File.Stream, input.File.Limits, session.Workers))
                        : throw new BadInputException(
                            $"this is {(input.File.IsModel ? "a model" : "a proof")}, not a DIMACS formula"
                        )
                );
        });
        Family("tseitin-grid", "4", "The same, for the formula on a square grid.", family =>
        {
            var (side, refute) = (family.Count("N", "The vertices along a side", 2, 16), Refuter(family));
            return (given, session) => refute(given, session, TseitinGraphs.Grid(side(given)).ToFormula());
        });
        Family("tseitin-cubic", "16", "The same, for the formula on a random graph of degree 3.", family =>
        {
            var (vertices, seed, refute) = (
                family.Count("N", "The vertices", 4, 256, isEven: true),
                family.Seed(),
                Refuter(family)
            );
            return (given, session) => refute(given, session, TseitinGraphs.Cubic(vertices(given), seed(given)).ToFormula());
        });
    }

    private void AddHypercubes()
    {
        Family("hypercube", "8", "P_n, the cube with every vertex cut off, which needs 2^n/n leaves.", family =>
        {
            var n = family.Count("N", "The variables", 1, 20);
            return (given, _) => Hypercube.Prove(n(given));
        });
        Family("hypercube-extended", "8", "Q_n, the mixed-integer form of P_n in O(n) rows.", family =>
        {
            var n = family.Count("N", "The integer variables, at most 22 without --split-cuts", 1, 100_000);
            var splitCuts = family.Flag("--split-cuts", "The short proof by n split cuts, as lemmas");
            return (given, _) =>
                splitCuts(given) ? ExtendedHypercube.ProveBySplitCuts(n(given))
                : n(given) <= 22 ? ExtendedHypercube.Prove(n(given))
                : throw new BadInputException(
                    $"generate {family.Name}: the tree has 2^N leaves, so N must be at most 22 without --split-cuts"
                );
        });
    }

    private void AddHyperplanes()
    {
        Family("thin-segment", "1e30", "M x1 + x2 = 1/2, which one branch refutes only with a large coefficient.", family =>
        {
            var m = family.Number("M", "The coefficient", "a whole number from 1 up, of any length", value => value >= 1);
            return (given, _) => ThinSegment.Prove(m(given));
        });
        Family("diagonal", "100", "x1 - x2 = 1/2 with 0 <= x1 <= K, refuted by 2K+1 variable branches in a chain.", family =>
        {
            var k = family.Count("K", "The length", 0, 10_000_000);
            return (given, _) => Diagonal.Prove(k(given));
        });
        Family(
            "slab",
            "5 1000",
            "A random hyperplane with huge coefficients that passes between the integer points of a box.",
            family =>
            {
                var n = family.Count("N", "The variables", 1, 1000);
                var (bits, seed) = (family.Count("BITS", "The length of each coefficient", 1, 1_000_000), family.Seed());
                var flat = family.Flag("--ellipsoid", "A flat ellipsoid around the hyperplane, in place of all rows");
                return (given, _) =>
                    flat(given)
                        ? Slab.ProveOverEllipsoid(n(given), bits(given), seed(given))
                        : Slab.Prove(n(given), bits(given), seed(given));
            }
        );
    }

    private void AddSearches()
    {
        Family("gomory", "8", "Exact branch and cut on a random market split problem, whose coefficients explode.", family =>
        {
            var (n, seed) = (family.Count("N", "The variables", 1, 20), family.Seed());
            return (given, session) => Gomory.Prove(n(given), seed(given), session.Workers);
        });
        Family(
            "closest-vector",
            "8",
            "An enumerative proof, over an ellipsoid, that a random lattice keeps its distance from a target.",
            family =>
            {
                var (n, seed) = (family.Count("N", "The dimension", 1, 30), family.Seed());
                return (given, session) => ClosestVector.Prove(n(given), seed(given), session.Workers.Cancellation);
            }
        );
    }

    private void Family(string name, string example, string description, Func<FamilyCommand, Prover> declare) =>
        Add(new FamilyCommand(name, example, description, declare));
}
