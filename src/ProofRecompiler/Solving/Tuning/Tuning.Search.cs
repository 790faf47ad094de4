namespace ProofRecompiler.Solving;

/// <summary>
/// The one table of tuned numbers, with a part for each topic. None of them can make a proof wrong. Work is counted in
/// operations, of which a second holds some hundreds of millions.
/// </summary>
internal static partial class Tuning
{
    public static class Selection
    {
        /// <summary>
        /// A plunge goes on while its bound is within this share of the way from the least bound to the cutoff.
        /// </summary>
        public const double PlungeDepth = 0.4;

        /// <summary>A jump loses the warm start, so the next waits until so many times its cost has been spent.</summary>
        public const double JumpSpacing = 6;

        /// <summary>Jumps serve to find a better point. Each so many that find none add that wait once more.</summary>
        public const double JumpPatience = 10;

        /// <summary>While the live nodes of a search hold more than this, it goes depth first.</summary>
        public const long MostHeldBytes = 24 << 20;
    }

    public static class Branching
    {
        /// <summary>
        /// Reduced costs bound the variables whose range is at least this. For a binary one the proof seldom pays.
        /// </summary>
        public const double FixesRangesFrom = 2;

        /// <summary>Each side of a variable is tried so often before its past gains are trusted.</summary>
        public const int Reliability = 12;

        /// <summary>Strong branching may take this work before it has to keep to its share.</summary>
        public const double FreeTrying = 100_000_000;

        /// <summary>A node looks at so many variables in a row in vain before it settles for the best so far.</summary>
        public const int Tries = 8;

        /// <summary>The pivots that a try may take.</summary>
        public const int Pivots = 40;

        /// <summary>The share of the room that a side counts for at least, so that the other side still matters.</summary>
        public const double LeastShare = 1e-3;

        /// <summary>
        /// Where the objective tells little, it matters how much recent leaves cited a variable, and how many bounds it implies.
        /// </summary>
        public const double ConflictWeight = 0.3;
        public const double ImplicationWeight = 0.1;

        /// <summary>
        /// From this fractional part on, the upper side comes first: setting a variable to 1 leads to a point sooner.
        /// </summary>
        public const double UpFrom = 0.3;

        /// <summary>Until there is a cutoff, the room is taken to be so many mean gains.</summary>
        public const double GuessedRoom = 20;

        /// <summary>Strong branching may take this multiple of all other work.</summary>
        public const double TryingShare = 1.5;

        /// <summary>It gets less in proportion once under this share of its tries raise the objective.</summary>
        public const double FullYield = 0.5;

        /// <summary>That share starts from so many tries that did.</summary>
        public const int AssumedGains = 4;

        /// <summary>Each closed leaf counts so much more than the one before it.</summary>
        public const double Recency = 1.02;
    }

    public static class Learning
    {
        /// <summary>A longer row seldom applies again.</summary>
        public const int MostLiterals = 16;

        /// <summary>Past so many rows, half of them are no longer watched.</summary>
        public const int MostWatched = 4000;
    }

    public static class Restarts
    {
        /// <summary>A search restarts once at most this share of its variables is free.</summary>
        public const double FreeShare = 0.5;

        /// <summary>On fewer variables than this, a smaller model saves too little.</summary>
        public const int LeastColumns = 80;

        /// <summary>A search that ends within this work does without a restart.</summary>
        public const long Delay = 20_000_000;

        /// <summary>The same for a part.</summary>
        public const long PartDelay = 100_000_000;

        /// <summary>A search that has come this far does not restart.</summary>
        public const double MostDone = 0.5;

        /// <summary>A model that is k times smaller may take k openings with nothing to show, up to so many.</summary>
        public const double MostIdleOpenings = 4;

        /// <summary>It may take so many more, times the part of its search that is done.</summary>
        public const double Openings = 8;

        /// <summary>A reduced cost must exceed the room by this share, which leaves its certificate some slack.</summary>
        public const double CostMargin = 1e-3;

        /// <summary>A lemma cites a group of fixed variables if that has at most so many for each one that it needs.</summary>
        public const int GroupPerEntry = 16;
    }

    public static class Propagation
    {
        /// <summary>
        /// A bound of a continuous variable must gain this share of the range, or a cycle of rows would creep on for ever.
        /// </summary>
        public const double LeastGain = 0.02;

        /// <summary>
        /// A row of up to so many entries is a short reason. A bound that a longer one implies without rounding is inlined.
        /// </summary>
        public const int ShortReason = 8;

        /// <summary>One call implies at most so many bounds for each variable.</summary>
        public const int MostPerVariable = 8;
    }

    public static class Lattice
    {
        /// <summary>Each direction costs two LPs, which past this many variables outweighs what it saves.</summary>
        public const int MostVariables = 24;

        /// <summary>A model's search tries them on up to so many, since it races a search without them.</summary>
        public const int MostOfModel = 64;

        /// <summary>
        /// Among more variables than this, the directions that were reduced at the top of the search serve all its nodes, as in
        /// the method of Aardal, Hurkens and Lenstra.
        /// </summary>
        public const int MostRemeasured = 12;

        /// <summary>Such a search starts again once a better point leaves this share of the root's room.</summary>
        public const double StaleRoom = 0.5;

        /// <summary>A variable that lacks a bound is measured within this distance of the node's point.</summary>
        public const double Horizon = 1e4;

        /// <summary>Among more, it takes only those that are not binary, if they are at most so many.</summary>
        public const int MostGeneral = 40;

        /// <summary>On a wider problem those LPs are slow, however few of its variables are integers.</summary>
        public const int MostColumns = 200;

        /// <summary>What a unit of a direction's length counts for beside its width, which keeps coefficients small.</summary>
        public const double LengthWeight = 1e-5;
    }

    public static class Subtrees
    {
        /// <summary>
        /// The share of its work that a search may spend with nothing to show. Each bit of progress earns four times its share
        /// more.
        /// </summary>
        public const double Patience = 0.5;
        public const double ThinPatience = 0.15;

        /// <summary>
        /// A node has its share of the work that is left. Its cuts may take so much of that, and its choice of a branch.
        /// </summary>
        public const double CutShare = 0.06;
        public const double RootCutShare = 0.3;
        public const double BranchShare = 0.08;

        /// <summary>On a larger problem a single exact LP could take longer than the whole search may.</summary>
        public const int MostExactVariables = 200;
    }

    public static class Range
    {
        /// <summary>
        /// The leaves that are still to be certified may number this share of the nodes so far, and at least the other number.
        /// </summary>
        public const double LeafShare = 0.05;
        public const int LeastLeaves = 30;

        /// <summary>
        /// The significant digits of the bound. It is rounded down to them, which also leaves the certificates some slack.
        /// </summary>
        public const int Digits = 6;
    }

    public static class Forecast
    {
        /// <summary>So many leaves are measured.</summary>
        public const int Samples = 48;

        /// <summary>What the passes usually leave of a solver's multiplier, and of an entry of its cut.</summary>
        public const int ShortMultiplier = 500;
        public const int ShortEntryBits = 18;
    }

    public static class Log
    {
        /// <summary>What a log holds in memory. The rest goes to a temporary file.</summary>
        public const long MostBytes = 4 << 20;

        /// <summary>The bytes of a log that are unpacked at a time. As nodes they take some twenty times as much.</summary>
        public const long PieceBytes = 1 << 18;

        /// <summary>So many learnt rows share a block at the top of a proof.</summary>
        public const int RowsPerBlock = 256;
    }

    public static class ExactSearch
    {
        /// <summary>Among more variables than this, floating point is believed where it sees no ray.</summary>
        public const int MostExactColumns = 300;

        /// <summary>Up to so many integer variables are searched in a reduced lattice basis.</summary>
        public const int MostIntegers = 24;

        /// <summary>
        /// Up to so many variables in all, an exact LP at each node is worth a try before floating point has failed.
        /// </summary>
        public const int MostColumns = 60;

        /// <summary>A double cannot be trusted with a row or an objective whose numbers span more bits than this.</summary>
        public const int MostBits = 30;

        /// <summary>An integer with more values than this may lead a search in floating point on for ever.</summary>
        public const double WideRange = 1e6;

        /// <summary>What floating point may spend on a model with wide integers before the exact search has its turn.</summary>
        public const long TrialWork = 30_000_000;

        /// <summary>The work of that turn. After it, floating point goes on.</summary>
        public const long TurnWork = 2_000_000_000;

        /// <summary>The basis is reduced anew after so many levels of the tree.</summary>
        public const int Spacing = 4;

        /// <summary>A node is measured as far as so many bits beyond the problem's longest number.</summary>
        public const int HorizonBits = 24;

        /// <summary>How often the widths are measured for one scale, each time along the basis that the last gave.</summary>
        public const int ReductionPasses = 3;

        /// <summary>The scale shrinks until the first fractional direction is about so wide.</summary>
        public const int ThinWidth = 4;

        /// <summary>How often the scale may shrink at one node.</summary>
        public const int MostZooms = 4;

        /// <summary>What one exact LP counts for, apart from its multiplications.</summary>
        public const long SolveWork = 20_000;
    }

    public static class Limits
    {
        /// <summary>A tree that has to be in memory as a whole takes several times its own memory on its way to a file.</summary>
        public const int MemoryShare = 6;

        /// <summary>The work of the tree before it is divided into parts: a second or two.</summary>
        public const long OpeningWork = 700_000_000;

        /// <summary>
        /// The share of a time limit after which the search turns to proving the bound that it has, if its log is empty.
        /// </summary>
        public const double MostSearchShare = 0.75;

        /// <summary>The same however long the log is.</summary>
        public const double LeastSearchShare = 0.6;

        /// <summary>A slow machine writes and checks so many bytes of a log in a second.</summary>
        public const double LogBytesPerSecond = 2e6;

        /// <summary>The share after which it gives up even that.</summary>
        public const double BoundShare = 0.9;

        /// <summary>Writing and checking a model takes about so many times as long as reading it.</summary>
        public const double WritingPerReading = 2;

        /// <summary>The nodes that the proof of one implied bound may take.</summary>
        public const int NodesAside = 2000;
    }
}
