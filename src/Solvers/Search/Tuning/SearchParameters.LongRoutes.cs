namespace Coppice.Solvers.Search.Tuning;

/// <summary>The values for long routes.</summary>
internal static partial class SearchParameters
{
    public static class Chains
    {
        /// <summary>Candidates are chosen among so many nearest, and some are always kept. More find rarer chains, and slow every step.</summary>
        public const int Considered = 24, Nearest = 4, MostCandidates = 10;

        /// <summary>The most steps in a chain; and how many of the first may leave a loop, which takes two steps to move a string.</summary>
        public const int Deepest = 15, StrayDepth = 4;

        /// <summary>A kick's links are up to so many candidates apart. Wider kicks escape deeper optima, and are kept less often.</summary>
        public const int LongestWalk = 10;

        /// <summary>A kick is drawn again, up to so many times, if it costs more than this many times the travel that it adds.</summary>
        public const int KickTries = 4, MostKickPenalty = 6;

        /// <summary>No further chain starts after so many changes to ends, since each makes every later step slower.</summary>
        public const int MostChanges = 1500;

        /// <summary>A kick, and each step of a chain, takes about as long as this many other moves, and is counted as so many.</summary>
        public const int KickCost = 30, StepCost = 4;

        /// <summary>The moves a site between two updates of the penalties; and the fewest that are worth setting chains up for.</summary>
        public const int Stride = 10, LeastMoves = 150;

        /// <summary>In lowering the total, chains pay where routes have at least so many sites.</summary>
        public const int LeastSitesForTotal = 80;

        /// <summary>Their share of a cooling's time, at its end; and the temperatures at which kicks are kept.</summary>
        public const double Share = 0.6, Hottest = 0.2, Coolest = 0.02;

        /// <summary>How many ways a chain tries at each of its first steps. After those it takes only the best.</summary>
        public static ReadOnlySpan<int> Breadths => [5, 3, 2];
    }

    public static class Levelling
    {
        /// <summary>It pays where each route has at least so many sites, and so many for each route that there is to even it out with.</summary>
        public const int LeastSites = 25, LeastSitesPerPart = 2;

        /// <summary>What a unit of travel costs a part of mean weight. One that is far lighter pays one, and so draws load to itself.</summary>
        public const double Price = 4;

        /// <summary>The stiffness as a cooling starts, as chains take over, and at the end. A low one lets whole districts change hands.</summary>
        public const double Softest = 0.5, Middle = 2, Stiffest = 200;

        /// <summary>The stiffness at which pieces of another cover are taken over. A lower one takes more, and leaves more to even out.</summary>
        public const double ForCrossing = 10;

        /// <summary>While chains run it rises with this power of the time, so mostly late.</summary>
        public const double Stiffening = 3;

        /// <summary>The cooling runs this much hotter than one that saves parts, since chains mend what it leaves rough.</summary>
        public const double Heat = 1.4;

        /// <summary>How fast a multiplier moves over a schedule's time; the most in one update; and the most that it differs from one.</summary>
        public const double Adaptation = 30, LongestStep = 0.3, MostMultiplier = 3;

        /// <summary>The share of the time for levelling, which leaves little for a ceiling to gain.</summary>
        public const double Share = 0.94;
    }
}
