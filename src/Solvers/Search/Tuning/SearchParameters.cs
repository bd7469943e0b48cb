namespace Coppice.Solvers.Search.Tuning;

/// <summary>
/// The values that the search is tuned by. Temperatures are in units of a typical short link, and loads in units that make a full
/// part about one. A penalty weight is what a unit of excess load costs, against one for a unit of travel.
/// </summary>
internal static partial class SearchParameters
{
    public static class Neighbours
    {
        /// <summary>More find rarer moves, and spend more tries on hopeless ones.</summary>
        public const int Near = 6;

        /// <summary>Where parts are full of demand, or the total is all that counts, a site's best place is often further off.</summary>
        public const int NearForTotals = 10;

        /// <summary>A street touches about six others, and its best place is often on the way between two that it does not touch.</summary>
        public const int NearForStreets = 14;

        /// <summary>Every so-manieth site also gets its nearest among those, and so on, which joins up clusters that lie far apart.</summary>
        public const int Thinning = 8;
        public const int Far = 4;
    }

    public static class Moves
    {
        /// <summary>One operator serves this many sites in a row, which the processor predicts far better than a fresh choice at each.</summary>
        public const int Batch = 128;

        /// <summary>A ruin and recreate takes about as long as this many other moves, and is counted as so many.</summary>
        public const int RuinCost = 60;

        /// <summary>It changes several times as many links as the others do, so it runs this much hotter.</summary>
        public const double RuinHeat = 3;

        /// <summary>Larger ruins escape deeper optima, and are accepted less often.</summary>
        public const int MostStrings = 3, LongestString = 8;

        /// <summary>How many further routes a street is tried at the ends of. More find more free rides, and slow every ruin.</summary>
        public const int RouteEndsForStreets = 5;
    }

    public static class Penalties
    {
        /// <summary>The factors on a part's weight at each update, while it is overloaded and while it is not.</summary>
        public const double Rise = 1.05, Fall = 0.98;

        /// <summary>Being over at all counts as this much more excess. Without it, some part is nearly always over by a hair.</summary>
        public const double Toll = 0.003;

        /// <summary>The weight at which few parts go over their limits by chance.</summary>
        public const double Firm = 4;

        /// <summary>The weight at which none does.</summary>
        public const double Forbidding = 1e9;

        /// <summary>With a depot, a part that takes on another's far sites saves it the trip too, and low weights would let that run away.</summary>
        public const double LeastWithDepot = 2, FactorWithDepot = 3;
    }

    public static class Cooling
    {
        /// <summary>A short cooling starts cooler, by this power of its share of the ample moves, down to this share of the heat.</summary>
        public const double HeatExponent = 0.25, LeastHeat = 0.3;

        /// <summary>The least penalty weight rises with this power of the time.</summary>
        public const double Hardening = 4;

        /// <summary>The most moves a site between two updates of the penalty weights.</summary>
        public const double LongestStride = 8;

        /// <summary>
        /// Factors on every temperature where the sites are streets. Their moves run hotter to get across wide plateaus; but where
        /// distances are searched for, far fewer are tried in a second than a schedule assumes, and heat is not mended in time.
        /// </summary>
        public const double ForStreets = 1.3, ForSearchedStreets = 0.6;

        public const double Hottest = 0.38, Coolest = 0.11;

        /// <summary>The least penalty weight at the start, and the most at the end. Low weights let load flow between parts.</summary>
        public const double LowestPenalty = 0.2, HighestPenalty = 10;

        /// <summary>A cooling of fewer moves a site than this runs cooler, since it has less time to mend what heat undoes.</summary>
        public const double AmpleMoves = 1000;

        /// <summary>Past this many moves a site, several coolings do better than one long one.</summary>
        public const double MostMoves = 100_000;

        /// <summary>How often the penalty weights are updated in a short cooling.</summary>
        public const double Updates = 400;
    }

    public static class Count
    {
        /// <summary>The share of the time for cooling; the rest is for repair.</summary>
        public const double CoolingShare = 0.7;

        /// <summary>A cooling with about this share of its parts overloaded can still be repaired into a cover.</summary>
        public const double BearableShare = 0.3;

        /// <summary>An eliminated part's load takes a while to spread over about this many others.</summary>
        public const double PartsDisturbed = 10;

        /// <summary>A repair has stalled once the excess has not fallen in this many moves for each site of a part.</summary>
        public const double StallMoves = 5000;

        /// <summary>The most penalty weight in a repair. The overloaded parts share it, since so much on each would freeze the search.</summary>
        public const double RepairPenalty = 300;
        public const double RepairHottest = 0.15, RepairCooling = 0.05;

        /// <summary>A repair's effort on the overloaded parts at each turn; and on the others, as a percentage of those moves and at least.</summary>
        public const int FocusedMoves = 8, OtherMovesPercent = 40, FewestOtherMoves = 256;

        /// <summary>A repair makes progress when the excess falls to this share of what it was.</summary>
        public const double ProgressShare = 0.9;

        /// <summary>A repair that is parts ahead leaves time for this many stalls and splits, and more for each unit of excess.</summary>
        public const double SplitsInHand = 6, SplitsPerExcess = 2;

        /// <summary>When a cooling looks for a part that is stuck, and until when it eliminates parts, as shares of its time.</summary>
        public const double FirstLook = 0.1, LookInterval = 0.02, LastLook = 0.9, LastElimination = 0.8;

        /// <summary>A part is stuck with this excess plus so many times the mean, at this share of the top penalty weight.</summary>
        public const double StuckExcess = 0.1, StuckTimesMean = 3, StuckPenaltyShare = 0.95;

        /// <summary>The overloaded share is smoothed over 1 / Smoothing of the time. What is bearable falls as 1 - time^BearableDecline.</summary>
        public const double Smoothing = 50, BearableDecline = 4;
    }

    public static class Heaviest
    {
        public const double CoolingShare = 0.6;

        /// <summary>How far below the heaviest part the ceiling of an attempt lies, as a share of it.</summary>
        public const double FirstStep = 0.015, LongestStep = 0.05;

        /// <summary>A part below this share of the heaviest is of more use beside that.</summary>
        public const double LightShare = 0.7;

        /// <summary>When a cooling looks for such a part, as shares of its time; it does not within this factor of the lower bound.</summary>
        public const double LookInterval = 0.02, LastLook = 0.5, NearFloor = 1.02;

        /// <summary>A cooling is cold at this share of its time. Penalty weights then grow by 10^(Steepening * the share overrun).</summary>
        public const double ColdAt = 0.8, Steepening = 4;

        /// <summary>The ceiling moves this many times as often as a cooling for the count updates its penalty weights.</summary>
        public const int UpdatesPerStride = 4;

        /// <summary>An attempt takes a share of the time that is left, but at least a share of all of it. A success lengthens the step.</summary>
        public const double AttemptShareOfRest = 0.3, LeastAttemptShare = 0.1, StepGrowth = 1.5;
    }

    public static class Total
    {
        /// <summary>The share of a round for the total while the objective may still fall, and after a round in which it did not.</summary>
        public const double Share = 0.06, StalledShare = 0.25;

        /// <summary>This cooling has only the total to settle, so it spans more than the one that saves parts.</summary>
        public const double Hottest = 0.6, Coolest = 0.02;

        /// <summary>A cooling of fewer moves a site than this starts cooler, by this power of the shortfall.</summary>
        public const double AmpleMoves = 10_000, HeatExponent = 0.33;

        /// <summary>Past this many moves a site, several coolings do better than one long one.</summary>
        public const double MostMoves = 200_000;

        /// <summary>How often the penalty weights are updated in a short cooling, and the most moves a site between two updates.</summary>
        public const double Updates = 1000, Stride = 4;

        /// <summary>
        /// The least penalty weight at the start and at the end. It rises with this power of the time, so mostly late. A lower start
        /// lets load flow more freely, and leaves more to be forced back within the limits.
        /// </summary>
        public const double LeastPenalty = 2.5, FinalPenalty = 30, Hardening = 3;

        /// <summary>How many times the least weight an overloaded part's may become.</summary>
        public const double PenaltyRange = 30;

        /// <summary>The last descent takes this many moves a site, but no more than this share of the time.</summary>
        public const double DescentMoves = 150, DescentShare = 0.15;
    }

    public static class Rounds
    {
        /// <summary>A long cooling beats several short ones, so each round is this many times the last; the short ones give early answers.</summary>
        public const double Growth = 5;
        public const double ShortestSeconds = 0.04, LongestSeconds = 45;

        /// <summary>A shorter round would be spent on finding neighbours, and not on moves.</summary>
        public const double LeastSecondsPerSite = 1.5e-5;

        /// <summary>The share of a round for recombining its covers, and the longest. That is on one thread, while the others wait.</summary>
        public const double RecombiningShare = 0.04, LongestRecombiningSeconds = 1;

        /// <summary>The lower bound's share of a round's time is this many times the gap that it leaves, within these limits.</summary>
        public const double BoundSharePerGap = 2, LeastBoundShare = 0.1, MostBoundShare = 0.4;

        /// <summary>A total falls with every second of search, so that keeps more. A count that has stopped falling keeps less.</summary>
        public const double MostBoundShareForTotal = 0.25, MostBoundShareWhenStalled = 0.65;

        /// <summary>It runs in a first round of this many seconds or more, which on a large input may be the only one.</summary>
        public const double FirstRoundForBound = 2;

        /// <summary>It has one thread, and shares it with a branch of the search, which keeps at least the rest of the round.</summary>
        public const double LongestBoundStep = 0.85;

        /// <summary>It plans for this much of its time. On a slower machine it turns from searching to proving at the second share.</summary>
        public const double PlannedBoundShare = 0.7, LateBoundShare = 0.6;

        /// <summary>
        /// Once the objective is proved, the search for a lower total ends with a round that gains less than this share of it, if
        /// the round was long enough to tell.
        /// </summary>
        public const double LeastGain = 0.001, TellingSecondsPerSite = 1e-3;

        /// <summary>It also ends with a round of this length times the square of the sites, past which small covers gain nothing.</summary>
        public const double AmpleSecondsPerPair = 5e-5;

        /// <summary>What an exact solve or a slow construction may take even with no time to search.</summary>
        public const double FreeSeconds = 0.03;

        /// <summary>What the search for a shortest walk of all the streets may take: so long, and this share of the search's time besides.</summary>
        public const double PostmanSeconds = 0.5, PostmanShare = 0.5;
    }

    public static class Regions
    {
        /// <summary>A region of this size stays in a core's cache.</summary>
        public const int MostSites = 16_000;

        /// <summary>All of a region's parts have to fit at one moment, which gets rarer as they get more.</summary>
        public const int MostParts = 400;

        /// <summary>Only whole parts are saved, so a region wastes half a part's worth on average.</summary>
        public const int LeastParts = 50;

        /// <summary>Below this many sites for each, threads do more good with different seeds than with different regions.</summary>
        public const int LeastSites = 2500;
    }
}
