namespace Coppice.Solvers.Search.Tuning;

/// <summary>The values that the searches for cables and districts are tuned by, in the units of <see cref="SearchParameters"/>.</summary>
internal static class DisjointParameters
{
    public static class Cables
    {
        /// <summary>The factor on the temperature. Feeders hem the trees in, so it takes more heat to rearrange them.</summary>
        public const double Heat = 1.5;

        /// <summary>
        /// The share of the usual penalty for an overload. A lower one lets full trees trade sites, and is harder to get back from.
        /// </summary>
        public const double Hardness = 0.3;

        /// <summary>All the trees must fit at one moment, which gets rarer as they get more. So the share rises, to all of it at so many.</summary>
        public const double ManyTrees = 100;

        /// <summary>Of sixteen moves, so many try a feeder, and so many move a site alone. The others try a cable to a neighbour.</summary>
        public const int FeederLots = 3, RelocationLots = 7;

        /// <summary>How many cables on the way to the depot a move may choose to cut. It bounds a move's time in a long string.</summary>
        public const int MostReach = 64;

        /// <summary>How full the first layout's wedges are meant to be, at each try until none is overloaded.</summary>
        public static readonly double[] Fills = [1, 0.9, 0.75, 0.55, 0.3];
    }

    public static class Districts
    {
        /// <summary>The factor on the temperature where links weigh nothing. More heat moves borders further, and frays them.</summary>
        public const double Heat = 2;

        /// <summary>What a district of mean spread costs, times two: where links weigh nothing, and where spread competes with them.</summary>
        public const double SpreadWeight = 1, SpreadWeightBesideLinks = 0.3;

        /// <summary>How strongly neighbours even out their loads, against the root of their sites. Too much freezes their borders.</summary>
        public const double Pressure = 1, PressureBesideLinks = 0.03;

        /// <summary>In a round district of n sites, the squared distance to the middle grows by this over the root of n with each site.</summary>
        public const double BorderSlope = 3.5;

        /// <summary>How many links above a site a move may choose to cut: usually, and one time in sixteen.</summary>
        public const int ShortReach = 3, LongReach = 64;

        /// <summary>A district with more sites than this changes its root less often, since that takes long in a deep tree.</summary>
        public const int MostRerooted = 200;

        /// <summary>How many sites of a branch are searched for another way into their district. More free more sites, and take longer.</summary>
        public const int MostShedSearched = 16;

        /// <summary>Above this many sites, only the first of the fills is tried.</summary>
        public const int MostSitesForFills = 30_000;

        /// <summary>How full the first districts are meant to be, at each try. One that comes out too full is halved.</summary>
        public static readonly double[] Fills = [0.96, 1, 0.9, 0.8, 0.6];
    }
}
