namespace ProofRecompiler.Solving;

internal static partial class Tuning
{
    public static class Cuts
    {
        /// <summary>A round adds at most so many cuts.</summary>
        public const int MostPerRound = 100;

        /// <summary>Of two cuts whose directions have a larger cosine, a round takes only one.</summary>
        public const double MostAlike = 0.9;

        /// <summary>A cut's efficacy is divided by this power of its entries.</summary>
        public const double LengthPower = 0.2;

        /// <summary>A cut may have so many entries, and this share of the variables besides.</summary>
        public const int LongestCut = 200;
        public const double LongestShare = 0.3;

        /// <summary>The root has at most so many rounds.</summary>
        public const int MostRounds = 200;

        /// <summary>The gain is judged over so many rounds.</summary>
        public const int Patience = 3;

        /// <summary>Those rounds must close this share of the root's gap.</summary>
        public const double LeastRootGain = 0.025;

        /// <summary>Thorough rounds are judged so many at a time, until they have spent this share of their budget.</summary>
        public const int StallPatience = 12;
        public const double StallShare = 0.15;

        /// <summary>Once the budget is spent, this multiple of it is asked for; and so on in proportion.</summary>
        public const double OvertimeGain = 3;

        /// <summary>
        /// The gap is taken for at most this multiple of the gain where fewer variables are fractional, or else the second.
        /// </summary>
        public const double NearGap = 0.3;
        public const double FarGap = 10;

        /// <summary>Cuts that are not short are kept if all cuts together close this share of the gap.</summary>
        public const double LongCutGain = 0.1;

        /// <summary>A separator with up to this share of a round's work always runs.</summary>
        public const double CheapSeparator = 0.1;

        /// <summary>
        /// Any other must give this multiple of its share of the tight cuts, or it pauses for up to so many rounds.
        /// </summary>
        public const double LeastYield = 0.3;
        public const int LongestPause = 15;

        /// <summary>Rounds that gain much may take so many times their budget.</summary>
        public const double MostOvertime = 8;

        /// <summary>With this budget, cuts with long proofs are made too.</summary>
        public const long ThoroughWork = 100_000_000;

        /// <summary>A cut leaves the pool once it has been slack for more rounds than this.</summary>
        public const int MostAge = 2;

        /// <summary>A cut of up to so many entries is short.</summary>
        public const int ShortCut = 35;

        /// <summary>A short cut is kept, for the tree too, until it has been slack for more rounds than this.</summary>
        public const int MostShortAge = 10;

        /// <summary>Dropping cuts loses the warm start, so it waits until the old ones outnumber the others by so many.</summary>
        public const int SpareCuts = 20;

        /// <summary>Where the aim is a small proof: the rounds at a node, and the bit length of a cut.</summary>
        public const int MostPricedRounds = 50;
        public const int MostPricedBits = 32;

        /// <summary>There a round pays if it saves this share of the proof's size.</summary>
        public const double LeastPricedGain = 0.02;

        /// <summary>There a cut's efficacy is divided by this power of its proof's size.</summary>
        public const double PricePower = 0.4;

        /// <summary>Even a little room takes several leaves to close, so their logarithm follows this power of it.</summary>
        public const double RoomPower = 0.2;

        /// <summary>A row is a source of roundings if its slack is below this share of its length.</summary>
        public const double NearlyTight = 0.1;

        /// <summary>A right-hand side this near to an integer is not rounded.</summary>
        public const double LeastFraction = 0.01;

        /// <summary>A rounding tries so many divisors, and the other bounds of so many variables.</summary>
        public const int MostDivisors = 6;
        public const int MostTurns = 12;

        /// <summary>
        /// A rounding that needs no lemma is several times shorter, and is taken if it has this share of the depth.
        /// </summary>
        public const double PlainDepth = 0.7;

        /// <summary>A path adds up at most so many rows.</summary>
        public const int MostPathRows = 6;

        /// <summary>Up to so many of them are tried as a flow cover too.</summary>
        public const int MostFlowCoverRows = 2;

        /// <summary>A cut with coefficients past the first number of bits is rounded to the second.</summary>
        public const int ExactCutBits = 40;
        public const int CutBits = 24;

        /// <summary>Of those, one below this size is dropped if the cut then loses less than the second number.</summary>
        public const double TinyCoefficient = 16;
        public const double TinyLoss = 1000;

        /// <summary>A round looks at so many rows of the tableau, and at so many where their multipliers may be long.</summary>
        public const int MostTableauRows = 30;
        public const int MostLongTableauRows = 100;

        /// <summary>The multipliers of a short tableau cut have a common denominator up to this.</summary>
        public const int LargestDenominator = 1000;

        /// <summary>Those of a long one are rounded to so many bits below the length of their rows.</summary>
        public const int MultiplierBits = 28;

        /// <summary>A long one adds up at most so many rows.</summary>
        public const int MostLongTerms = 200;

        /// <summary>One switch may serve so many flows.</summary>
        public const int MostChargedFlows = 40;

        /// <summary>A row with more entries is no node of a network.</summary>
        public const int MostNodeEntries = 500;

        /// <summary>A set of nodes grows to this size, or until so many nodes in a row have brought no better cut.</summary>
        public const int MostFlowNodes = 100;
        public const int FlowPatience = 12;

        /// <summary>A cut on flows must be violated by this share of its demand.</summary>
        public const double LeastFlowViolation = 0.002;

        /// <summary>
        /// Zero-half cuts come from so many rows on as many variables, a multiple of 64, and so many sums are tried.
        /// </summary>
        public const int MostZeroHalfRows = 512;
        public const int MostZeroHalfSums = 60;

        /// <summary>
        /// Such a cut is violated by half of what its slack and its odd entries leave of 1. They may take this much.
        /// </summary>
        public const double MostZeroHalfLoss = 0.9;

        /// <summary>Cliques are looked for among so many literals.</summary>
        public const int MostCliqueCandidates = 600;

        /// <summary>A clique cut has at most so many members, since its proof grows with their square.</summary>
        public const int MostCliqueMembers = 60;

        /// <summary>A clique cut must be violated by this much.</summary>
        public const double LeastCliqueViolation = 0.03;

        /// <summary>A round probes so many literals for implied bounds.</summary>
        public const int MostProbed = 300;

        /// <summary>An implied-bound cut must be violated by this share of the distance between its two bounds.</summary>
        public const double LeastImpliedViolation = 0.02;

        /// <summary>The nodes that a proof by probing may take for each of its literals.</summary>
        public const int NodesPerLiteral = 4;

        /// <summary>
        /// Where a node is neither empty nor split otherwise, a variable this far from an integer is branched on.
        /// </summary>
        public const double SlightFraction = 1e-11;

        /// <summary>Cuts below the root take this share of a search's work while every round succeeds.</summary>
        public const double NodeCutShare = 0.3;

        /// <summary>They start as if they had spent this much, so that a short search makes none.</summary>
        public const long NodeCutWait = 10_000_000;

        /// <summary>A round there succeeds if it closes this share of the node's gap.</summary>
        public const double LeastNodeGain = 0.15;

        /// <summary>
        /// Covers are lifted exactly in knapsacks of up to so many items, and while the cut's right-hand side is below this.
        /// </summary>
        public const int MostKnapsackItems = 300;
        public const int MostLiftedProfit = 300;

        /// <summary>Such a cut must be violated by this much, and its proof may have so many leaves.</summary>
        public const double LeastCoverViolation = 0.01;
        public const int MostKnapsackLeaves = 12;
    }
}
