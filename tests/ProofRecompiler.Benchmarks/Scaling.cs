namespace ProofRecompiler.Benchmarks;

/// <summary>How time and memory follow the size of a tree, and the number of cores.</summary>
internal static class Scaling
{
    private const int Values = 500_000;

    private static readonly string[] Commands =
    [
        "verify in/tree.json",
        "stats in/tree.json",
        "convert in/tree.json -o out.json",
        "convert in/tree.json -o tree.vipr",
        "verify tree.vipr",
        "recompile tree.vipr -o out.vipr",
        "recompile in/tree.json -o out.json",
        "recompile in/tree.json -o out.json --strategy tight",
        "recompile in/tree.json -o out.json --strategy paper --report report.html",
        "explain in/tree.json",
        "batch in -o batch",
    ];

    public static void Sizes(Bench bench)
    {
        Directory.CreateDirectory(bench.Scratch("in"));
        Run[][] runs =
        [
            .. from isDeep in (bool[])[true, false] from values in (int[])[Values / 10, Values] select RunAll(values, isDeep),
        ];
        Table.Head("Command", "Deep: s", "MB", "Time ratio", "Memory ratio", "Wide: s", "MB", "Time ratio", "Memory ratio");
        foreach ((int i, string command) in Commands.Index())
        {
            Table.Row([
                $"`{command.Replace("in/", "", StringComparison.Ordinal)}`",
                .. Cells(runs[0][i], runs[1][i]),
                .. Cells(runs[2][i], runs[3][i]),
            ]);
        }

        Run[] RunAll(int values, bool isDeep)
        {
            WriteDiagonal(bench.Scratch("in/tree.json"), values, isDeep);
            return Array.ConvertAll(Commands, command =>
            {
                Run best = Enumerable
                    .Range(0, bench.Repeats)
                    .Select(_ =>
                    {
                        // A batch would skip an output that is up to date.
                        Directory.CreateDirectory(bench.Scratch("batch")).Delete(recursive: true);
                        return bench.Once(bench.Tool, command.Split(' '));
                    })
                    .MinBy(run => run.Seconds)!;
                if (command.Split(' ') is [not "batch", string input, "-o", string output, ..])
                {
                    bench.Once(bench.Tool, "verify", output, "--against", input);
                }

                return best;
            });
        }

        static object[] Cells(Run small, Run large) =>
            [large.Seconds, large.Megabytes, large.Seconds / small.Seconds, large.Megabytes / small.Megabytes];
    }

    public static void Jobs(Bench bench)
    {
        Table.Head("Command", "Input MB", "One job s", "Two jobs s", "Times faster");
        string gomory = bench.Scratch("gomory-12.json"),
            hypercube = bench.Scratch("hypercube-16.json");
        bench.Once(bench.Tool, "generate", "gomory", "12", "-o", gomory);
        bench.Once(bench.Tool, "generate", "hypercube", "16", "-o", hypercube);
        Compare("recompile --strategy paper", gomory);
        Compare("recompile --strategy tight", gomory);
        Compare("recompile", hypercube);
        foreach (string input in bench.Corpus("vipr").Concat(bench.Corpus("vipr-complete")))
        {
            if (new FileInfo(input).Length > 50e6)
            {
                Compare("verify", input);
                Compare("recompile", input);
            }
        }

        void Compare(string command, string input)
        {
            (Run one, byte[] first) = Measure(command, input, "1");
            (Run two, byte[] second) = Measure(command, input, "2");
            Bench.Require(first.AsSpan().SequenceEqual(second), $"the outputs for {input} differ");
            string title = $"`{command} {Path.GetFileName(input)}`";
            Table.Row(title, new FileInfo(input).Length / 1e6, one.Seconds, two.Seconds, one.Seconds / two.Seconds);
        }

        (Run, byte[]) Measure(string command, string input, string jobs)
        {
            if (command == "verify")
            {
                return (bench.Best(bench.Tool, command, input, "--jobs", jobs), []);
            }

            string output = bench.Scratch("out" + Path.GetExtension(input));
            Run run = bench.Best(bench.Tool, [.. command.Split(' '), input, "-o", output, "--jobs", jobs]);
            bench.Once(bench.Tool, "verify", output, "--against", input);
            return (run, File.ReadAllBytes(output));
        }
    }

    /// <summary>
    /// The proof that 2x − 2y = 1 has no solution with 0 ≤ x &lt; values, by fixing x and then splitting y: four nodes for each
    /// value.
    /// The deep tree is one chain of twice that many branches, and the wide one bisects.
    /// </summary>
    private static void WriteDiagonal(string path, int values, bool isDeep)
    {
        using var text = new StreamWriter(path);
        text.Write(
            $$"""{"variables":["x","y"],"constraints":[{"a":[2,-2],"sense":"=","b":1},{"a":[1,0],"sense":">=","b":0},{"a":[1,0],"sense":"<=","b":{{values - 1}}}],"tree":["""
        );
        const string atLeastZero = "\"1\":2",
            atMostLast = "\"2\":2";
        if (isDeep)
        {
            for (int x = 0; x < values; x++)
            {
                Branch("0,1", x - 1);
                Leaf(1, x == 0 ? atLeastZero : null, (2 * x) - 1, 2 * x);
                if (x < values - 1)
                {
                    Branch("1,0", x);
                }

                Leaf(-1, x < values - 1 ? null : atMostLast, (2 * x) + 1, 2 * x, isLast: x == values - 1);
            }
        }
        else
        {
            Bisect(0, values - 1, -1, -1, 0);
        }

        text.Write("\n]}\n");

        void Bisect(int low, int high, int lowEdge, int highEdge, int depth)
        {
            if (low == high)
            {
                Branch("0,1", low - 1);
                Leaf(1, lowEdge < 0 ? atLeastZero : null, lowEdge, depth);
                Leaf(-1, highEdge < 0 ? atMostLast : null, highEdge, depth, isLast: high == values - 1);
                return;
            }

            Branch("1,0", (low + high) / 2);
            Bisect(low, (low + high) / 2, lowEdge, depth, depth + 1);
            Bisect(((low + high) / 2) + 1, high, depth, highEdge, depth + 1);
        }

        void Branch(string direction, int bound) => text.Write($"\n{{\"a\":[{direction}],\"b\":{bound}}},");

        // The equality, a bound on x that K or an edge states, and an edge on y.
        void Leaf(int sign, string? statedBound, int xEdge, int yEdge, bool isLast = false) =>
            text.Write(
                $"\n{{\"farkas\":{{\"rows\":{{\"0\":{sign}{(statedBound is null ? "" : "," + statedBound)}}},\"path\":{{{(statedBound is null ? $"\"{xEdge}\":2," : "")}\"{yEdge}\":2}}}}}}{(isLast ? "" : ",")}"
            );
    }
}
