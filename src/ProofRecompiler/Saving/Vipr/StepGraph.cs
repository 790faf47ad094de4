using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>The steps that the last one of a list rests on, and how often each row is cited by them.</summary>
internal sealed class StepGraph
{
    public StepGraph(Problem problem, IStepList steps)
    {
        (Problem, Steps, Uses) = (problem, steps, new int[steps.Count]);
        var pending = new Stack<int>([steps.Last]);
        Uses[steps.Last] = 1;
        while (pending.TryPop(out int step))
        {
            foreach (int cited in steps.CitesOf(step))
            {
                if (Uses[cited]++ == 0 && cited >= Given)
                {
                    pending.Push(cited);
                }
            }
        }

        Used = [.. Enumerable.Range(Given, Uses.Length - Given).Where(step => Uses[step] > 0)];
    }

    public Problem Problem { get; }

    public IStepList Steps { get; }

    /// <summary>The number of the problem's rows, from which steps count on.</summary>
    public int Given => Problem.Constraints.Length;

    /// <summary>By row or step.</summary>
    public int[] Uses { get; }

    /// <summary>In the order of the list.</summary>
    public int[] Used { get; }

    /// <summary>One of the problem's rows, or a step's.</summary>
    public ViprRow RowOf(int index) => index < Given ? ViprText.Stated(Problem.Constraints[index]) : Steps.RowOf(index);

    /// <summary>An order in which each step follows those that it cites. The most cited come early, where indices are short.</summary>
    public int[] Order()
    {
        List<int> order = new(Used.Length);
        var isPlaced = new bool[Uses.Length];
        var pending = new Stack<(int Step, int Next)>();
        IEnumerable<int> popular = Used.Where(step => Uses[step] > 2 || Steps.RuleOf(step) == ViprRule.Assume)
            .OrderByDescending(step => Uses[step] / (Steps.RuleOf(step) == ViprRule.Unsplit ? 3.0 : 1));
        foreach (int first in popular.Concat(Used))
        {
            for (pending.Push((first, 0)); pending.TryPop(out var top);)
            {
                int[] cites = Steps.CitesOf(top.Step);
                while (!isPlaced[top.Step] && top.Next < cites.Length && (cites[top.Next] < Given || isPlaced[cites[top.Next]]))
                {
                    top.Next++;
                }

                if (isPlaced[top.Step])
                {
                    continue;
                }

                if (top.Next < cites.Length)
                {
                    pending.Push(top);
                    pending.Push((cites[top.Next], 0));
                }
                else
                {
                    isPlaced[top.Step] = true;
                    order.Add(top.Step);
                }
            }
        }

        return [.. order];
    }
}
