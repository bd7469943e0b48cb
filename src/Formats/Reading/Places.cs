using Coppice.Formats.Geography;
using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Reading;

/// <summary>Decides what a file's coordinates are, brings them to degrees or a plane, and warns of those that look wrong.</summary>
internal static class Places
{
    /// <summary>How far from 0, 0 every other site must be for a site there to be suspect, in degrees.</summary>
    private const double FarFromZero = 1;

    /// <summary>The system that <c>--coordinates</c> names, or else the one that the file states; null if neither says.</summary>
    public static CoordinateSystem? SystemOf(Input input, CoordinateSystem? stated) =>
        input.Use(o => o with { Coordinates = null }).Coordinates?.ToLowerInvariant() switch
        {
            null => stated,
            "degrees" => CoordinateSystem.Degrees,
            "plane" => CoordinateSystem.Plane with { Metres = stated?.Metres },
            var name when CoordinateSystem.Parse(name) is { } system && (system.IsGeographic || system.Metres is not null) => system,
            _ => throw new InputException(
                $"--coordinates must be degrees, plane or a known code such as EPSG:27700, not {Cell.Quote(input.Options.Coordinates!)}."),
        };

    /// <summary>Converts coordinates in place.</summary>
    /// <param name="system">As <see cref="SystemOf"/> gave it.</param>
    /// <returns>Whether they are now degrees, and if not, their unit.</returns>
    public static (bool IsGeographic, Unit Unit) Convert(Input input, TextColumn ids, double[] x, double[] y, CoordinateSystem system)
    {
        string name = Words.OneLine(system.Name);
        if (system.Unprojection is { } unprojection)
        {
            for (int site = 0; site < x.Length; site++)
                (x[site], y[site]) = unprojection.Apply(x[site], y[site])
                    ?? throw input.Error($"The site {Cell.Quote(ids[site])} is outside {name}.");
            input.Note("Projection", name);
            input.Warnings.Add(
                $"The coordinates are converted from {name} to latitude and longitude, where straight distances are in km; "
                + "--coordinates plane keeps them.");
            return (true, Unit.Kilometres);
        }
        if (system.IsGeographic)
        {
            CheckDegrees(input, ids, x, y);
            return (true, Unit.Kilometres);
        }
        if (!system.IsPlainPlane)
            input.Warnings.Add($"Coppice cannot convert from {name}, so the coordinates are read as a plane"
                + (system.Metres is null ? "; --unit gives its unit." : ", in metres."));
        if (system.Metres is not { } metres)
            return (false, Unit.None);
        for (int site = 0; metres != 1 && site < x.Length; site++)
            (x[site], y[site]) = (metres * x[site], metres * y[site]);
        return (false, Unit.Metres);
    }

    /// <summary>For coordinates of which nothing is said, and which are therefore read as a plane.</summary>
    public static void WarnIfDegrees(Input input, double[] x, double[] y)
    {
        if (Globe.Resembles(x, y))
            input.Warnings.Add(Degrees.InDoubt);
        else if (Globe.Resembles(x: y, y: x) && Whereabouts.AreOnLand(longitudes: y, latitudes: x))
            input.Warnings.Add(
                "x looks like latitude and y like longitude, but they are read as a plane; "
                + "name them with --lat-column and --lon-column, or give --coordinates plane.");
    }

    private static void CheckDegrees(Input input, TextColumn ids, double[] longitudes, double[] latitudes)
    {
        List<int> zeros = [];
        bool restAreFar = true;
        for (int site = 0; site < longitudes.Length; site++)
        {
            double longitude = longitudes[site], latitude = latitudes[site];
            if (!Globe.Holds(longitude, latitude))
                throw input.Error($"Site {Cell.Quote(ids[site])}: {Globe.Fault(longitude, latitude, "x must be the longitude.")}");
            if (longitude == 0 && latitude == 0)
                zeros.Add(site);
            else
                restAreFar &= Math.Abs(longitude) > FarFromZero || Math.Abs(latitude) > FarFromZero;
        }
        if (zeros.Count > 0 && zeros.Count < longitudes.Length && restAreFar)
            input.Warnings.Add(
                $"{Words.Count(zeros.Count, "site")} at latitude 0, longitude 0, far from the rest, as a failed geocode leaves them: "
                + $"{Words.List(zeros.Select(site => Cell.Quote(ids[site])))}.");
        if (Whereabouts.LookSwapped(longitudes, latitudes))
            input.Warnings.Add(
                $"The sites are {Whereabouts.Describe(longitudes, latitudes)}; with latitude and longitude swapped they would be "
                + $"{Whereabouts.Describe(longitudes: latitudes, latitudes: longitudes)}. Check their order.");
    }
}
