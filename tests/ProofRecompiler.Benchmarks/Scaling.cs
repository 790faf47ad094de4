namespace ProofRecompiler.Benchmarks;

/// <summary>How time and memory follow the size of a tree, and the number of cores.</summary>
internal static class Scaling
{
    private const int Values = 500_000;

    /// <summary>Each @ stands for the folder of the small tree or of the large one.</summary>
    private static readonly string[] Commands =
    [
        "verify @in/tree.json",
        "stats @in/tree.json",
        "convert @in/tree.json -o @out.json",
        "convert @in/tree.json -o @tree.vipr",
        "verify @tree.vipr",
        "recompile @tree.vipr -o @out.vipr",
        "recompile @in/tree.json -o @out.json",
        "recompile @in/tree.json -o @out.json --strategy tight",
        "recompile @in/tree.json -o @out.json --strategy paper --report @report.html",
        "explain @in/tree.json",
        "batch @in -o @batch",
    ];

    public static void Sizes(Bench bench)
    {
        Directory.CreateDirectory(bench.Scratch("small/in"));
        Directory.CreateDirectory(bench.Scratch("large/in"));
        (object[][] deep, object[][] wide) = (RunAll(isDeep: true), RunAll(isDeep: false));
        Table.Head("Command", "Deep: s", "MB", "Time ratio", "Memory ratio", "Wide: s", "MB", "Time ratio", "Memory ratio");
        foreach ((int i, string command) in Commands.Index())
        {
            Table.Row([$"`{Within("", command).Replace("in/", "", StringComparison.Ordinal)}`", .. deep[i], .. wide[i]]);
        }

        object[][] RunAll(bool isDeep)
        {
            WriteDiagonal(bench.Scratch("small/in/tree.json"), Values / 10, isDeep);
            WriteDiagonal(bench.Scratch("large/in/tree.json"), Values, isDeep);
            return Array.ConvertAll(Commands, Cells);
        }

        object[] Cells(string command)
        {
            Run[] runs = bench.Race(() => Measure("small/", command), () => Measure("large/", command));
            Confirm("small/", command);
            Confirm("large/", command);
            (Run small, Run large) = (runs[0], runs[1]);
            return [large.Seconds, large.Megabytes, large.Seconds / small.Seconds, large.Megabytes / small.Megabytes];
        }

        Run Measure(string folder, string command)
        {
            // A batch would skip an output that is up to date.
            Directory.CreateDirectory(bench.Scratch(folder + "batch")).Delete(recursive: true);
            return bench.Once(bench.Tool, Within(folder, command).Split(' '));
        }

        void Confirm(string folder, string command)
        {
            if (Within(folder, command).Split(' ') is [not "batch", string input, "-o", string output, ..])
            {
                bench.Once(bench.Tool, "verify", output, "--against", input);
            }
        }

        static string Within(string folder, string command) => command.Replace("@", folder, StringComparison.Ordinal);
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
        foreach (string input in bench.CertificateFolders.SelectMany(folder => bench.Unpacked(folder, "*.vipr*")))
        {
            if (new FileInfo(input).Length > 50e6)
            {
                Compare("verify", input);
                Compare("recompile", input);
            }
        }

        void Compare(string command, string input)
        {
            bool writes = command != "verify";
            (string first, string second) = (
                bench.Scratch("one" + Path.GetExtension(input)),
                bench.Scratch("two" + Path.GetExtension(input))
            );
            Run[] runs = bench.Race(() => Measure("1", first), () => Measure("2", second));
            if (writes)
            {
                Bench.Require(
                    File.ReadAllBytes(first).SequenceEqual(File.ReadAllBytes(second)),
                    $"the outputs for {input} differ"
                );
                bench.Once(bench.Tool, "verify", first, "--against", input);
            }

            (double one, double two) = (runs[0].Seconds, runs[1].Seconds);
            Table.Row($"`{command} {Path.GetFileName(input)}`", new FileInfo(input).Length / 1e6, one, two, one / two);

            Run Measure(string jobs, string output) =>
                bench.Once(bench.Tool, [.. command.Split(' '), input, "--jobs", jobs, .. writes ? ["-o", output] : (string[])[]]);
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
