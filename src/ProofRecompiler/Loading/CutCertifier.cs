using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>
/// Checks the certificates that a cutting-plane proof gives, and works out the right-hand sides and certificates that it omits.
/// </summary>
internal sealed class CutCertifier
{
    private readonly CuttingPlaneProof proof;
    private readonly bool mend;
    private readonly Premises premises;
    private readonly CertificateChecker checker;
    private readonly Lazy<IRelaxation> relaxation;
    private readonly List<Inequality> earlier = [];
    private readonly List<Row> earlierRows = [];
    private readonly List<string> mended = [];
    private readonly OrderedDictionary<Row, Inequality> tightest = [];
    private int cutsInBody;

    private CutCertifier(CuttingPlaneProof proof, bool mend, CancellationToken cancellation)
    {
        (this.proof, this.mend) = (proof, mend);
        premises = new(proof.Problem);
        checker = new(proof.Problem);
        relaxation = new(() => Relaxation.For(premises, cancellation));
    }

    /// <summary>K with the cuts so far. A proof that gives every certificate never needs it.</summary>
    private IRelaxation Body
    {
        get
        {
            IRelaxation body = relaxation.Value;
            for (; cutsInBody < earlier.Count; cutsInBody++)
            {
                Inequality cut = earlier[cutsInBody];
                Row direction = cut.Row.WithRhs(0);
                if (!tightest.TryGetValue(direction, out Inequality? rival) || cut.Row.Bound < rival.Row.Bound)
                {
                    body.Push(tightest[direction] = cut);
                }
            }

            // Shedding the cuts that tighter ones replace keeps the LP as small as the number of directions.
            if (body.Path.Count > 2 * tightest.Count)
            {
                body.PopTo(0);
                foreach (Inequality cut in tightest.Values)
                {
                    body.Push(cut);
                }
            }

            return body;
        }
    }

    /// <summary>
    /// The certified proof, which is the same object if it passes the checker as it stands, and the wrong certificates that were
    /// derived afresh because <paramref name="mend"/> is set.
    /// </summary>
    /// <exception cref="InvalidProofException">A cut does not follow, or the cuts leave a point.</exception>
    public static (CuttingPlaneProof Proof, IReadOnlyList<string> Mended) Certify(
        CuttingPlaneProof proof,
        bool mend,
        Workers workers
    )
    {
        if (PassesAsItStands(proof, workers))
        {
            return (proof, []);
        }

        Solutions.Check(proof.Problem);
        foreach ((int i, Cut cut) in proof.Cuts.Index())
        {
            if (ProofChecker.SplitFault(proof.Problem, Row.Of(cut.Direction, cut.Bound ?? 0)) is { } fault)
            {
                throw new InvalidProofException($"{proof.Place("cut", i)}: the cut {fault}");
            }
        }

        var certifier = new CutCertifier(proof, mend, workers.Cancellation);
        return (certifier.Run(workers.Cancellation) with { Comment = proof.Comment }, certifier.mended);
    }

    private static bool PassesAsItStands(CuttingPlaneProof proof, Workers workers)
    {
        try
        {
            ProofChecker.Check(proof, workers);
            return true;
        }
        catch (InvalidProofException)
        {
            // The slow way fills the gap, or says more about the fault.
            return false;
        }
    }

    private CuttingPlaneProof Run(CancellationToken cancellation)
    {
        var cuts = new CutList(proof.Problem);

        // Once the body is empty a bare cut may have no strongest b and no certificate, so the proof ends before it.
        Refutation? early = null;
        foreach ((int i, Cut cut) in proof.Cuts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Row? row = cut.Bound is { } bound ? Row.Of(cut.Direction, bound) : Strongest(cut.Direction, i, ref early);
            if (row is null)
            {
                return cuts.Trim(early!).Finish(early!);
            }

            var stated = new Inequality(row);
            var complement = new Inequality(row.IntegerComplement());
            if (Given(cut.From, complement.Row, () => proof.Place("cut", i)) is { } from)
            {
                cuts.Add(stated, from);
            }
            else if (early is null)
            {
                Refutation refutation = Refute(
                    Body.DecideWith(complement),
                    $"{proof.Place("cut", i)}: {RowText.Of(row, proof.Problem.Variables)} "
                        + "is no Chvátal-Gomory cut, because K and the earlier cuts hold a point where a.x >= b + 1"
                );
                if (ProvedCut.Of(row, complement, refutation) is { } derivation)
                {
                    cuts.Add(stated, derivation.From);
                }
                else
                {
                    early = refutation;
                }
            }

            earlier.Add(stated);
            earlierRows.Add(row);
        }

        Refutation? given = Given(proof.Farkas, null, () => "the final certificate");
        return early is null
            ? cuts.Finish(given ?? Refute(Body.Decide(), "the cuts do not empty K, which still holds a point"))
            : cuts.Trim(early).Finish(early);
    }

    /// <summary>The strongest cut in a direction, or null with the body's refutation where it is empty.</summary>
    private Row? Strongest(SparseVector direction, int position, ref Refutation? early)
    {
        Verdict verdict = early is null ? Body.Decide() : new(early, null);
        if (verdict.Point is null)
        {
            early = verdict.Refutation;
            return null;
        }

        var row = Row.Of(direction, 0);
        Fraction most = Body.Maximize(row)?.Value
            ?? throw new InvalidProofException(
                $"{proof.Place("cut", position)}: {RowText.Of(direction, proof.Problem.Variables)} has no upper bound over K and the earlier cuts"
            );
        return Body.Strongest(row.WithRhs(most.Floor()), verdict.Point).Cut;
    }

    /// <summary>A stated certificate that holds, or null where it has to be derived.</summary>
    private Refutation? Given(Term[]? terms, Row? premise, Func<string> place)
    {
        if (terms is null)
        {
            return null;
        }

        if (checker.Fault(terms, earlierRows, premise) is not { } fault)
        {
            return Refutation.Resolve(terms, premises, earlier);
        }

        mended.Add(
            mend
                ? $"{place()}: {fault}"
                : throw new InvalidProofException($"{place()}: {fault}; --mend derives it afresh if it follows")
        );
        return null;
    }

    private Refutation Refute(Verdict verdict, string otherwise) =>
        verdict.Refutation
        ?? throw new InvalidProofException($"{otherwise}: {RowText.Point(verdict.Point!, proof.Problem.Variables)}");
}
