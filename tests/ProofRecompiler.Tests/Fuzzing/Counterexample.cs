using System.Globalization;
using System.Text.RegularExpressions;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Fuzzing;

/// <summary>Refutes false claims by trying small points, with no help from the checker.</summary>
internal static partial class Counterexample
{
    private static readonly Fraction[] Integers = [.. Enumerable.Range(-3, 12).Select(value => (Fraction)value)];
    private static readonly Fraction[] Quarters = [.. Enumerable.Range(-8, 41).Select(value => Fraction.Of(value, 4))];

    /// <summary>Whether the stated solution is none, or a small point is feasible and beats the claimed bound.</summary>
    public static bool Refutes(Problem problem)
    {
        if (problem.Solution is { } solution && !IsFeasible(problem, solution.ToDense(problem.Dimension)))
        {
            return true;
        }

        if (!problem.Claim.NeedsProof || problem.Dimension > 4)
        {
            return false;
        }

        IEnumerable<Fraction[]> points = problem.IsInteger.Aggregate(
            (IEnumerable<Fraction[]>)
                [
                    [],
                ],
            (starts, isInteger) =>
                starts.SelectMany(start => (isInteger ? Integers : Quarters).Select(value => (Fraction[])[.. start, value]))
        );
        return points
            .Take(30_000)
            .Any(point =>
                IsFeasible(problem, point)
                && (
                    problem.Claim is not Claim.Range(var goal, var bound, _)
                    || (goal.Maximize ? goal.Direction.Dot(point) > bound : goal.Direction.Dot(point) < bound)
                )
            );
    }

    /// <summary>
    /// Whether a DIMACS formula that the reader accepted has a model in which only the first eight variables may be true.
    /// </summary>
    public static bool Satisfies(string formula)
    {
        string[] words = Ignored().Replace(formula, " ").Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        int[] literals =
        [
            .. words
                .SkipWhile(word => !word.Equals("cnf", StringComparison.OrdinalIgnoreCase))
                .Skip(3)
                .Select(word => int.Parse(word, CultureInfo.InvariantCulture)),
        ];
        return Enumerable
            .Range(0, 256)
            .Any(model =>
            {
                bool holds = false;
                foreach (int literal in literals)
                {
                    if (literal == 0 && !holds)
                    {
                        return false;
                    }

                    holds =
                        literal != 0
                        && (holds || (Math.Abs(literal) <= 8 && (model & (1 << (Math.Abs(literal) - 1))) != 0) == (literal > 0));
                }

                // The last clause may lack its 0.
                return holds || literals is [] or [.., 0];
            });
    }

    private static bool IsFeasible(Problem problem, Fraction[] point) =>
        problem.Constraints.All(row =>
            row.Row.Excess(point).Sign is var sign && (sign == 0 || (sign < 0 && row.Sense != Sense.Equal))
        )
        && point.Zip(problem.IsInteger).All(entry => entry.First.IsInteger || !entry.Second)
        && problem.Ellipsoid?.Contains(point) != false;

    [GeneratedRegex(@"(?<=^|\s)((?<!(^|[\r\n])\s*p\s+)c[^\r\n]*|%(\s[\s\S]*|$))", RegexOptions.IgnoreCase)]
    private static partial Regex Ignored();
}
