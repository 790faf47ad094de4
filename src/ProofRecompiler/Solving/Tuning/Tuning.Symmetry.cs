namespace ProofRecompiler.Solving;

internal static partial class Tuning
{
    /// <summary>Finding symmetries, and the search by orbits.</summary>
    public static class Symmetry
    {
        /// <summary>
        /// What the search for symmetries may cost on any model, and how much more for each entry of its matrix.
        /// </summary>
        public const long FindingWork = 20_000_000;
        public const long FindingWorkPerEntry = 2000;

        /// <summary>What it may cost at most where it only serves a note to the user.</summary>
        public const long NoteWork = 30_000_000;

        /// <summary>Symmetries guide the search only if they move more than this share of the integer variables.</summary>
        public const double LeastMoved = 0.3;

        /// <summary>A smaller group saves less than the plain search's better branching does.</summary>
        public const double LeastOrder = 6;

        /// <summary>The random elements that stand for a group. Each one more halves the chance of missing half of it.</summary>
        public const int Elements = 12;

        /// <summary>How often a random element takes its pick of all generators.</summary>
        public const int MixingRounds = 6;

        /// <summary>A stated symmetry costs about as much as so many image nodes for each variable.</summary>
        public const double ImagesPerMove = 1;

        /// <summary>Cuts with their images may cost this share of a plain opening's work.</summary>
        public const double CutFactor = 1;

        /// <summary>
        /// They end after so many rounds without a gain, at first and once there has been one. A gain is this share of the room
        /// to the cutoff.
        /// </summary>
        public const int FirstCutPatience = 3;
        public const int CutPatience = 15;
        public const double LeastCutGain = 0.05;

        /// <summary>A cut with more images is left alone. Of the others, so many enter the relaxation at a time.</summary>
        public const int MostImagesOfCut = 200;
        public const int ImagesPerRound = 100;

        /// <summary>The dives on each side that tell to which side decisions go.</summary>
        public const int Dives = 4;

        /// <summary>A decision sets a variable to an end of its range, which is a poor branch where the range is wider.</summary>
        public const double WidestRange = 8;

        /// <summary>Past this weight in a tooth's row, floating point may not follow what its images imply.</summary>
        public const long MostWeight = 100_000;

        /// <summary>Below so many decisions a plain search takes over. It is also how deep the backtracking recurses.</summary>
        public const int MostDecisions = 200;

        /// <summary>The maps of its decisions that a node keeps for the teeth of its own children.</summary>
        public const int MostEmbeddings = 64;

        /// <summary>
        /// The search for isomorphic nodes ends when it has gone so long without a finding. A finding raises that to a multiple
        /// of what it took, and each search that ends in vain lowers it.
        /// </summary>
        public const long LeastPatience = 200_000;
        public const long MostPatience = 100_000_000;
        public const long PatienceFactor = 3;

        /// <summary>A node without symmetry is still searched by orbits if it has so many partial maps for each level.</summary>
        public const int MapsPerLevel = 2;

        /// <summary>
        /// That makes small proofs, but takes longer than a plain search. So it stops while the backtracking has cost more than
        /// this sum and this share of all work.
        /// </summary>
        public const long FreeFixingWork = 300_000_000;
        public const double FixingShare = 0.4;

        /// <summary>The search by orbits opens with this multiple of a plain opening's work, in so many turns.</summary>
        public const double OpeningFactor = 3;
        public const int Turns = 100;

        /// <summary>A plain search gets this share as much in each turn. If it comes so far, it goes on alone.</summary>
        public const double PlainShare = 0.1;
        public const double GoodProgress = 0.5;

        /// <summary>
        /// No part should have more than one of so many shares of the search. Spreading ends at so many promises, or
        /// at this multiple of a plain opening's work.
        /// </summary>
        public const int Parts = 100;
        public const int MostPromises = 400;
        public const double SpreadFactor = 1.5;

        /// <summary>
        /// A child, and what it leaves of its parent, are each guessed to take at least this share of the work.
        /// </summary>
        public const double LeastShare = 0.1;
    }
}
