namespace ProofRecompiler.Solving;

internal static partial class Tuning
{
    public static class Opening
    {
        /// <summary>What the cuts may cost before the first search, and before the second.</summary>
        public const long FirstCutWork = 40_000_000;
        public const long SecondCutWork = 300_000_000;

        /// <summary>Without an objective, what local search may cost before the first LP, for each entry of the rows.</summary>
        public const long EntryWork = 1500;

        /// <summary>The share of the tree's work that the first search has.</summary>
        public const double FirstShare = 0.25;

        /// <summary>A first search that has come so far goes on.</summary>
        public const double GoodProgress = 0.3;

        /// <summary>What each search of a race does in its turn.</summary>
        public const long Turn = 1_000_000;

        /// <summary>
        /// No part should have more than one of so many shares of the search. Spreading ends at the two limits below.
        /// </summary>
        public const int Parts = 48;
        public const int MostParts = 1000;
        public const long SpreadWork = 500_000_000;

        /// <summary>Down to this depth, implied bounds are proved once for all parts. Deeper ones can be too many.</summary>
        public const int MostProvedDepth = 64;
    }

    public static class Heuristics
    {
        /// <summary>
        /// The share of a search's work for a heuristic of weight 1 after a success, and the least that it sinks to.
        /// </summary>
        public const double Share = 0.3;
        public const double LeastShare = 0.04;

        /// <summary>So many failures halve the share.</summary>
        public const int Patience = 10;

        /// <summary>A failed try counts once for each such share of the search's work that it took.</summary>
        public const double MissShare = 0.01;

        /// <summary>In a part, each heuristic starts as if it had spent this already.</summary>
        public const long SlowStart = 2_500_000;

        /// <summary>What the exact check of a point counts for, by variable or row.</summary>
        public const long OfferWork = 200;
    }

    public static class Dives
    {
        /// <summary>Their weight, with a point and without.</summary>
        public const double Weight = 0.5;

        /// <summary>A dive may cost the least work, and so many times the search's so far, up to the most.</summary>
        public const long LeastWork = 10_000_000;
        public const long WorkFactor = 20;
        public const long MostWork = 500_000_000;

        /// <summary>The roundings that a dive may take back before it gives up.</summary>
        public const int MostRetreats = 10;
    }

    public static class Neighbourhoods
    {
        /// <summary>Their weight until there is a point, and after that.</summary>
        public const double FirstWeight = 0.3;
        public const double Weight = 1;

        /// <summary>One may cost so much, and this share of the search's work so far.</summary>
        public const long LeastWork = 10_000_000;
        public const double TryShare = 0.01;

        /// <summary>The share of the integer variables that is set at first, and the least.</summary>
        public const double FirstShare = 0.7;
        public const double LeastShare = 0.1;

        /// <summary>The free share grows by this factor after a search that ends in vain.</summary>
        public const double Widening = 1.25;

        /// <summary>It shrinks by this factor after one that does not end.</summary>
        public const double Narrowing = 1.35;

        /// <summary>It shrinks once more where that search has not got through so many nodes, and has found nothing.</summary>
        public const int FewNodes = 200;
    }

    public static class CheapClauses
    {
        /// <summary>On a model that suits it: its weight until there is a point, and after that.</summary>
        public const double FirstWeight = 0.7;
        public const double Weight = 0.35;

        /// <summary>A search that ends within this work does without it.</summary>
        public const long Delay = 50_000_000;

        /// <summary>One try may cost this share of the search's work so far.</summary>
        public const double TryShare = 0.2;

        /// <summary>The second allowance leaves this share of the variables with a reduced cost free.</summary>
        public const double LeastShare = 0.02;

        /// <summary>The allowance grows by this factor after a search that ends.</summary>
        public const double Widening = 2;

        /// <summary>After one that neither ends nor finds a point, it goes this share of the way back.</summary>
        public const double Narrowing = 0.2;

        /// <summary>How far chance changes the first activities.</summary>
        public const double Noise = 0.3;
    }

    public static class Jump
    {
        /// <summary>Its weight until there is a point, and after that.</summary>
        public const double FirstWeight = 0.5;
        public const double Weight = 0.1;

        /// <summary>It waits until the search has done so much work without a point, or so much with one.</summary>
        public const long FirstDelay = 20_000_000;
        public const long Delay = 300_000_000;

        /// <summary>One try costs this share of the search's work so far, and so much for each entry of the rows.</summary>
        public const double TryShare = 0.02;
        public const long EntryWork = 200;

        /// <summary>A step looks at so many violated rows, and at so many moves in each.</summary>
        public const int Rows = 2;
        public const int Moves = 50;

        /// <summary>A variable does not move back for so many steps, and at random up to as many more.</summary>
        public const int Tabu = 4;

        /// <summary>The next point must be better by this share.</summary>
        public const double LeastGain = 1e-5;
    }

    public static class Pump
    {
        /// <summary>Its weight until there is a point.</summary>
        public const double Weight = 0.5;

        /// <summary>A search that ends within this work does without it.</summary>
        public const long Delay = 20_000_000;

        /// <summary>Each round shrinks the objective's say by this factor.</summary>
        public const double Fading = 0.7;

        /// <summary>How far chance moves a variable in the order of rounding, which runs from 0 to 1.</summary>
        public const double Noise = 0.1;

        /// <summary>A cycle is broken by changing from so many variables to three times as many.</summary>
        public const int Flips = 10;
    }
}
