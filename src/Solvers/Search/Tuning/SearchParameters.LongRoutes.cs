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

        /// <summary>The moves a site between two updates of the penalties.</summary>
        public const int Stride = 10;

        /// <summary>With fewer moves a site, plain moves gain more. Each chain takes longer on routes of more sites, so those need more.</summary>
        public const int LeastMoves = 1000, LongRoute = 5000;

        /// <summary>Recombining needs only this many, which is about what it takes to set chains up.</summary>
        public const int LeastMovesToCross = 300;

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

        /// <summary>The least stiffness, its growth over a cooling, and what it ends at. A low one lets whole districts change hands.</summary>
        public const double Softest = 0.5, OverCooling = 4, Stiffest = 200;

        /// <summary>Where a trip from the depot is a share t of a route, it starts at this times t / (1 - t)^2. Longer trips rule it out.</summary>
        public const double StiffnessForTrips = 0.3, LongestTrip = 0.82;

        /// <summary>The stiffness at which pieces of another cover are taken over. A lower one takes more, and leaves more to even out.</summary>
        public const double ForCrossing = 10;

        /// <summary>While chains run it rises with this power of the time, so mostly late.</summary>
        public const double Stiffening = 3;

        /// <summary>The cooling runs this much hotter than one that saves parts, since chains mend what it leaves rough.</summary>
        public const double Heat = 1.4;

        /// <summary>How fast a multiplier moves over a schedule's time; the most in one update; and the most that it differs from one.</summary>
        public const double Adaptation = 30, LongestStep = 0.3, MostMultiplier = 3;

        /// <summary>The share of its time for a trial, after which the heaviest route may be so much over the mean.</summary>
        public const double TrialShare = 0.12, WidestSpread = 0.06;

        /// <summary>After a trial that fails: the share of the time for ceilings, and the stiffness from which chains then polish.</summary>
        public const double SettlingShare = 0.62, ForPolishing = 20;

        /// <summary>The share of the time for levelling, which leaves little for a ceiling to gain.</summary>
        public const double Share = 0.94;
    }
}
