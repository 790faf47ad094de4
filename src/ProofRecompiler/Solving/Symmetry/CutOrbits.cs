using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Symmetry;

/// <summary>
/// Rounds of cuts at the root, each with its images. In a symmetric model a cut only moves the point to an image of itself, so
/// that plain rounds soon give up. The bound rises once the cut's whole orbit is in place, and an image needs no proof of its
/// own.
/// </summary>
internal sealed class CutOrbits
{
    private readonly Trail trail;
    private readonly Permutation[] generators;
    private readonly CutPool pool;
    private readonly HashSet<Row> seen = [];

    /// <summary>The images that are not in the pool yet.</summary>
    private readonly List<Member> waiting = [];

    private CutOrbits(Trail trail, Permutation[] generators)
    {
        this.trail = trail;
        this.generators = generators;
        pool = new(trail);
    }

    /// <summary>
    /// Leaves on the trail the cuts that raise the bound. The trail must be set to the root, which must not look empty.
    /// </summary>
    public static void Add(Trail trail, Permutation[] generators, long work, Func<bool> shouldStop)
    {
        long end = trail.Work + work;
        new CutOrbits(trail, generators).Run(() => trail.Work > end || shouldStop());
    }

    private static double Violation(Row row, double[] point)
    {
        double excess = -row.Bound.ToDouble();
        double squares = 0;
        for (int k = 0; k < row.Count; k++)
        {
            double value = row.Values[k].ToDouble();
            excess += value * point[row.Columns[k]];
            squares += value * value;
        }

        return excess / Math.Sqrt(squares);
    }

    private void Run(Func<bool> shouldStop)
    {
        double bound = trail.Relaxation.Value;
        List<Inequality> best = [];
        for (int patience = Tuning.Symmetry.FirstCutPatience; patience > 0 && !shouldStop(); patience--)
        {
            // No separator sits out a round, since any cut may pay once its images are there.
            if (!new CutRounds(trail, Separators.For(CutUse.Root)).Run(pool))
            {
                break;
            }

            foreach (Inequality cut in pool.Held.Where(cut => seen.Add(cut.Row)))
            {
                AddOrbit(cut);
            }

            while (!trail.Relaxation.LooksEmpty() && !shouldStop() && AddImages())
            {
                // The point moves on to the next image.
            }

            if (trail.Relaxation.LooksEmpty())
            {
                return;
            }

            if (trail.Relaxation.Value > bound + (Tuning.Symmetry.LeastCutGain * trail.Relaxation.Room))
            {
                bound = trail.Relaxation.Value;
                pool.Age();
                best = pool.Held.FindAll(cut => pool.AgeOf(cut) == 0);
                patience = Tuning.Symmetry.CutPatience;
            }
        }

        pool.Hold(best);
    }

    /// <summary>Adds the images that the point violates most. Returns false if there are none.</summary>
    private bool AddImages()
    {
        double[] point = [.. trail.Relaxation.Point];
        trail.OtherWork += 10 * waiting.Sum(member => (long)member.Row.Count);
        HashSet<Member> added = [];
        foreach (
            (Member member, _) in waiting
                .Select(member => (Member: member, Violation: Violation(member.Row, point)))
                .Where(entry => entry.Violation > Separation.Tolerance)
                .OrderByDescending(entry => entry.Violation)
                .Take(Tuning.Symmetry.ImagesPerRound)
        )
        {
            pool.Add(TreeNode.Image(member.Cut, MapTo(member)));
            added.Add(member);
        }

        return waiting.RemoveAll(added.Contains) > 0;
    }

    private Permutation MapTo(Member member)
    {
        int variables = trail.Premises.Problem.Dimension;
        int[] map = Maps.Identity(variables);
        for (Member step = member; step.From is not null; step = step.From)
        {
            map = Maps.Of(step.By!, variables).Then(map);
            trail.OtherWork += 5 * variables;
        }

        return Permutation.Of(map);
    }

    /// <summary>Lists the images of a cut, unless they are too many for the relaxation to hold.</summary>
    private void AddOrbit(Inequality cut)
    {
        List<Member> orbit = [new(cut.Row, cut, null, null)];
        for (int next = 0; next < orbit.Count && orbit.Count <= Tuning.Symmetry.MostImagesOfCut; next++)
        {
            Member from = orbit[next];
            trail.OtherWork += 10L * generators.Length * from.Row.Count;
            foreach (Permutation symmetry in generators.Where(symmetry => Array.Exists(from.Row.Columns, j => symmetry[j] != j)))
            {
                Row image = symmetry.ImageOf(from.Row);
                trail.OtherWork += 100L * image.Count;
                if (seen.Add(image))
                {
                    orbit.Add(new(image, cut, from, symmetry));
                }
            }
        }

        waiting.AddRange(orbit.Count <= Tuning.Symmetry.MostImagesOfCut ? orbit.Skip(1) : []);
    }

    /// <summary>A row of a cut's orbit, and the step that leads to it from an earlier one.</summary>
    private sealed class Member(Row row, Inequality cut, Member? from, Permutation? by)
    {
        public Row Row => row;

        public Inequality Cut => cut;

        public Member? From => from;

        public Permutation? By => by;
    }
}
