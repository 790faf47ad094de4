using System.CommandLine;
using ProofRecompiler.Benchmarks;

var netlib = new Option<DirectoryInfo>("--netlib") { Description = "A folder of LP models in MPS format" }.AcceptExistingOnly();
var highs = new Option<string>("--highs") { Description = "The highs program", DefaultValueFactory = _ => "highs" };
var soplex = new Option<string>("--soplex") { Description = "The soplex program", DefaultValueFactory = _ => "soplex" };
var python = new Option<string[]>("--python")
{
    Description = "A Python with PuLP, Pyomo, OR-Tools, highspy, or the libraries of GLPK and CBC; may be repeated",
    DefaultValueFactory = _ => ["python3"],
};
var earlier = new Option<FileInfo>("--earlier") { Description = "The executable of an earlier release" }.AcceptExistingOnly();
var bound = new Option<string>("--bound")
{
    Description = "The bound that huge-proof proves; a lower one makes the proof larger",
    DefaultValueFactory = _ => "60239",
};
ParseResult? parsed = null;
OrderedDictionary<string, Action<Bench>> sections = new()
{
    ["json-sizes"] = Sizes.Json,
    ["vipr-sizes"] = Sizes.Vipr,
    ["earlier"] = bench => EarlierBuild.Run(bench, parsed!.GetValue(earlier)?.FullName),
    ["wide"] = bench => WideRace.Run(bench, parsed!.GetValue(earlier)?.FullName),
    ["passes"] = Ablation.Run,
    ["verify"] = Peers.Verify,
    ["chain"] = ChainRace.Run,
    ["models"] = ModelRace.Run,
    ["reading"] = ModelRace.Growth,
    ["writers"] = bench => Writers.Run(bench, parsed!.GetRequiredValue(python)),
    ["json-speed"] = Peers.JsonSpeed,
    ["lattice"] = LatticeRace.Run,
    ["simplex"] = bench => SimplexRace.Run(bench, parsed!.GetValue(netlib)?.FullName, parsed.GetRequiredValue(highs)),
    ["lp-netlib"] = bench => LpRace.Netlib(bench, parsed!.GetValue(netlib)?.FullName, parsed.GetRequiredValue(soplex)),
    ["lp-grid"] = bench => LpRace.Grids(bench, parsed!.GetRequiredValue(soplex)),
    ["lp-growth"] = LpRace.Growth,
    ["formats"] = LogRace.Formats,
    ["long-search"] = LogRace.LongSearch,
    ["huge-proof"] = bench => LogRace.HugeProof(bench, parsed!.GetRequiredValue(bound)),
    ["scale"] = Scaling.Sizes,
    ["jobs"] = Scaling.Jobs,
};

var tool = new Option<FileInfo>("--tool")
{
    Description = "The proof-recompiler executable to measure",
    Required = true,
}.AcceptExistingOnly();
var shared = new Option<DirectoryInfo>("--shared")
{
    Description = "The folder with corpus/ and the independent checkers in tools/",
}.AcceptExistingOnly();
var certificates = new Option<DirectoryInfo[]>("--certificates")
{
    Description = "A folder of raw VIPR certificates, packed or not; may be repeated [default: the corpus's]",
}.AcceptExistingOnly();
var trees = new Option<DirectoryInfo>("--trees")
{
    Description = "A folder of JSON proofs, packed or not [default: the corpus's]",
}.AcceptExistingOnly();
var peers = new Option<DirectoryInfo>("--vipr-tools")
{
    Description = "The folder with viprchk, viprchk_parallel, viprcomp and viprttn",
}.AcceptExistingOnly();
var repeats = new Option<int>("--repeats")
{
    Description = "Runs of each timed command, of which the fastest counts",
    DefaultValueFactory = _ => 3,
};
var chosen = new Argument<string[]>("sections") { Description = "What to measure [default: everything]" }.AcceptOnlyFromAmong([
    .. sections.Keys,
]);
var root = new RootCommand("Runs proof-recompiler beside its peers, checks every result, and prints Markdown tables.")
{
    tool,
    earlier,
    shared,
    certificates,
    trees,
    peers,
    netlib,
    highs,
    soplex,
    bound,
    python,
    repeats,
    chosen,
    CertifyRace.Define(),
    LeanRace.Define(),
    Soak.Define(),
    SymmetryRace.Define(),
};
root.SetAction(arguments =>
{
    using var bench = new Bench(
        arguments.GetRequiredValue(tool).FullName,
        arguments.GetValue(shared)?.FullName,
        arguments.GetValue(peers)?.FullName,
        Math.Max(1, arguments.GetValue(repeats))
    )
    {
        Certificates = Array.ConvertAll(arguments.GetValue(certificates) ?? [], folder => folder.FullName),
        Trees = arguments.GetValue(trees)?.FullName,
    };
    int failed = 0;
    foreach (string name in arguments.GetValue(chosen) is { Length: > 0 } names ? names : [.. sections.Keys])
    {
        Console.WriteLine($"\n## {name}\n");
        try
        {
            sections[name](bench);
        }
        catch (InvalidOperationException failure)
        {
            Console.Error.WriteLine($"error: {name}: {failure.Message}");
            failed++;
        }
    }

    return failed == 0 ? 0 : 1;
});
parsed = root.Parse(args);
return parsed.Invoke();
