using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>
/// Checks the certificates that a cutting-plane proof gives, and works out the right-hand sides and certificates that it omits.
/// </summary>
internal sealed class CutCertifier(CuttingPlaneProof proof, List<string>? mended, CancellationToken cancellation)
{
    private readonly CertificateChecker checker = new(proof.Problem);
    private readonly List<Row> earlier = [];
    private readonly OrderedDictionary<Row, Inequality> tightest = [];
    private int cutsInBody;

    /// <summary>The first cuts and their final certificate, once they turn out to leave no point.</summary>
    private (int Cuts, Term[] Farkas)? earlyEnd;

    /// <summary>K with the cuts so far. A proof that gives every certificate never needs it.</summary>
    private IRelaxation Body
    {
        get
        {
            IRelaxation body = field ??= Relaxation.For(new(proof.Problem), cancellation);
            for (; cutsInBody < earlier.Count; cutsInBody++)
            {
                var cut = new Inequality(earlier[cutsInBody], index: cutsInBody);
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
    /// The certified proof, which is the same object if it passes the checker as it stands. Once no point is left, a bare cut may
    /// have no strongest b and no certificate, so the proof ends before it.
    /// </summary>
    /// <param name="proof">As its file states it.</param>
    /// <param name="mended">Hears of each wrong certificate, which is then derived afresh. With null, such a proof is refused.</param>
    /// <param name="workers">How the work runs.</param>
    /// <exception cref="InvalidProofException">A cut does not follow, or the cuts leave a point.</exception>
    public static CuttingPlaneProof Certify(CuttingPlaneProof proof, List<string>? mended, Workers workers)
    {
        try
        {
            ProofChecker.Check(proof, workers);
            return proof;
        }
        catch (InvalidProofException)
        {
            // The slow way fills the gap, or says more about the fault.
            return new CutCertifier(proof, mended, workers.Cancellation).Run();
        }
    }

    private CuttingPlaneProof Run()
    {
        Solutions.Check(proof.Problem);
        foreach ((int i, Cut cut) in proof.Cuts.Index())
        {
            if (ProofChecker.SplitFault(proof.Problem, Row.Of(cut.Direction, cut.Bound ?? 0)) is { } fault)
            {
                throw Refusal(i, $"the cut {fault}");
            }
        }

        var cuts = new Cut[proof.Cuts.Length];
        for (int i = 0; i < cuts.Length && RowOf(i) is { } row; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            cuts[i] = new(proof.Cuts[i].Direction, row.Rhs, Given(proof.Cuts[i].From, row.IntegerComplement(), i) ?? Derive(row, i));
            earlier.Add(row);
        }

        Term[]? given = earlier.Count < cuts.Length ? null : Given(proof.Farkas, null, cuts.Length);
        (int count, Term[] farkas) =
            earlyEnd ?? (cuts.Length, given ?? Refute(Body.Decide(), null, "the cuts do not empty K, which still holds a point").ToTerms());
        return proof with { Cuts = cuts[..count], Farkas = farkas };
    }

    /// <summary>A cut as stated, or else the strongest in its direction; null where no point is left to bound.</summary>
    private Row? RowOf(int position)
    {
        (SparseVector direction, Fraction? bound, _) = proof.Cuts[position];
        if (bound is not null || earlyEnd is not null)
        {
            return bound is { } stated ? Row.Of(direction, stated) : null;
        }

        (Refutation? refutation, Fraction[]? point) = Body.Decide();
        if (point is null)
        {
            earlyEnd = (position, refutation!.ToTerms());
            return null;
        }

        Fraction most = Body.Maximize(Row.Of(direction, 0))?.Value
            ?? throw Refusal(position, $"{RowText.Of(direction, proof.Problem.Variables)} has no upper bound over K and the earlier cuts");
        return Body.Strongest(Row.Of(direction, most.Floor()), point).Cut;
    }

    /// <summary>A cut's certificate, or null where no point is left.</summary>
    private Term[]? Derive(Row row, int position)
    {
        if (earlyEnd is not null)
        {
            return null;
        }

        var complement = new Inequality(row.IntegerComplement());
        string cause = $"{RowText.Of(row, proof.Problem.Variables)} is no Chvátal-Gomory cut, because K and the earlier cuts hold a point where a.x >= b + 1";
        Refutation refutation = Refute(Body.DecideWith(complement), position, cause);
        var derivation = ProvedCut.Of(row, complement, refutation);
        earlyEnd = derivation is null ? (position, refutation.ToTerms()) : null;
        return derivation?.From.ToTerms();
    }

    /// <summary>A stated certificate that holds, or null where it has to be derived.</summary>
    private Term[]? Given(Term[]? terms, Row? premise, int position)
    {
        if (terms is null || checker.Fault(terms, earlier, premise) is not { } fault)
        {
            return terms;
        }

        (mended ?? throw Refusal(position, $"{fault}; --mend derives it afresh if it follows")).Add($"{Place(position)}: {fault}");
        return null;
    }

    private Refutation Refute(Verdict verdict, int? position, string otherwise) =>
        verdict.Refutation ?? throw Refusal(position, $"{otherwise}: {RowText.Point(verdict.Point!, proof.Problem.Variables)}");

    private InvalidProofException Refusal(int? position, string cause) => new(cause) { Place = position is { } at ? Place(at) : null };

    private string Place(int position) => position < proof.Cuts.Length ? proof.Place("cut", position) : "the final certificate";
}
