using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>A row that cuts are made from, without its denominator, so that on integer variables its slack is an integer.</summary>
internal sealed class SourceRow
{
    /// <summary>A cut from a row with longer numbers would not be short.</summary>
    public const int MostBits = 50;

    public SourceRow(Inequality source, Problem problem)
    {
        (Source, Columns, Rhs) = (source, source.Row.Columns, source.Row.Bound.ToDouble());
        Values = Array.ConvertAll(source.Row.Values, value => value.ToDouble());
        Length = Math.Sqrt(Values.Sum(value => value * value));
        IsIntegral = Array.TrueForAll(Columns, j => problem.IsInteger[j]);
    }

    public Inequality Source { get; }

    public int[] Columns { get; }

    public double[] Values { get; }

    public double Rhs { get; }

    public double Length { get; }

    public bool IsIntegral { get; }

    /// <summary>b − a·x at the point that <see cref="MoveTo"/> was last given.</summary>
    public double Slack { get; private set; }

    public void MoveTo(double[] point)
    {
        Slack = Rhs;
        for (int k = 0; k < Columns.Length; k++)
        {
            Slack -= Values[k] * point[Columns[k]];
        }
    }

    public Integer ExactAt(int column) => Array.BinarySearch(Columns, column) is >= 0 and var k ? Source.Row.Values[k] : 0;
}
