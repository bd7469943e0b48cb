using Coppice.Solvers;

namespace Coppice.Formats.Geography;

/// <summary>Where on the Earth some sites lie, judged by an even sample of them.</summary>
internal static class Whereabouts
{
    /// <summary>The outlines are coarse, so a place this near to a country counts as in it.</summary>
    private const double CoastKilometres = 10;

    private const double OffshoreKilometres = 250;
    private const int Described = 50, Judged = 9;

    /// <summary>"in Belgium and France", "at sea off Denmark".</summary>
    public static string Describe(double[] longitudes, double[] latitudes)
    {
        List<string> countries = [], coasts = [];
        bool anyAtSea = false;
        foreach (int site in Sample(longitudes.Length, Described))
        {
            var found = Countries.Find(longitudes[site], latitudes[site], OffshoreKilometres);
            bool isAtSea = found is not { Kilometres: <= CoastKilometres };
            anyAtSea |= isAtSea;
            var names = isAtSea ? coasts : countries;
            if (found is { Name: var name } && !names.Contains(name))
                names.Add(name);
        }
        string land = $"in {Words.List(countries, most: 4)}";
        string sea = coasts.Count > 0 ? $"at sea off {Words.List(coasts, most: 4)}" : "at sea";
        return countries.Count == 0 ? sea : anyAtSea ? $"{land}, and {sea}" : land;
    }

    /// <summary>Whether three quarters of the sites are on land where people live.</summary>
    public static bool AreOnLand(double[] longitudes, double[] latitudes) => MostAre(onLand: true, longitudes, latitudes);

    /// <summary>Whether the sites are not on land, and would be with latitude and longitude exchanged.</summary>
    public static bool LookSwapped(double[] longitudes, double[] latitudes) =>
        MostAre(onLand: false, longitudes, latitudes)
        && Array.TrueForAll(longitudes, longitude => Math.Abs(longitude) <= 90)
        && AreOnLand(longitudes: latitudes, latitudes: longitudes);

    private static bool MostAre(bool onLand, double[] longitudes, double[] latitudes)
    {
        int[] sample = Sample(longitudes.Length, Judged);
        int exceptions = 0;
        foreach (int site in sample)
        {
            bool isOnLand = Countries.Find(longitudes[site], latitudes[site], CoastKilometres) is { Name: not Countries.Antarctica };
            if (isOnLand != onLand && ++exceptions > sample.Length / 4)
                return false;
        }
        return true;
    }

    private static int[] Sample(int count, int most)
    {
        int[] sites = new int[Math.Min(count, most)];
        for (int index = 0; index < sites.Length; index++)
            sites[index] = (int)((2L * index + 1) * count / (2 * sites.Length));
        return sites;
    }
}
