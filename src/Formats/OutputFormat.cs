using Coppice.Formats.Pictures;
using Coppice.Formats.Reading;
using Coppice.Formats.Writing;
using Coppice.Solvers;

namespace Coppice.Formats;

/// <summary>A format that results are written in.</summary>
internal sealed record OutputFormat(string Name, string ContentType, Action<Stream, Solved> Write, bool NeedsGlobe = false)
{
    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        new("json", "application/json; charset=utf-8", ResultJson.Write),
        new("csv", "text/csv; charset=utf-8", ResultCsv.Write),
        new("geojson", "application/geo+json", ResultGeoJson.Write, NeedsGlobe: true),
        new("stops.geojson", "application/geo+json", ResultGeoJson.WriteWithStops, NeedsGlobe: true),
        new("gpx", "application/gpx+xml", ResultGpx.Write, NeedsGlobe: true),
        new("kml", "application/vnd.google-earth.kml+xml", ResultKml.Write, NeedsGlobe: true),
        new("kmz", "application/vnd.google-earth.kmz", ResultKml.WriteZipped, NeedsGlobe: true),
        new("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ResultXlsx.Write) { MostSites = ResultXlsx.MostSites },
        new("svg", "image/svg+xml", SvgPicture.Write),
        new("html", "text/html; charset=utf-8", HtmlReport.Write),
        new("txt", "text/plain; charset=utf-8", Summary.Write),
    ];

    private int MostSites { get; init; } = int.MaxValue;

    public static OutputFormat Named(string name) =>
        All.FirstOrDefault(format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new InputException(
            $"There is no output format {Cell.Quote(name)}; use {Words.List(All.Select(format => format.Name), "or")}.");

    /// <summary>Refuses an instance whose results this format cannot hold, which is known before solving.</summary>
    public void Check(Instance instance)
    {
        if (NeedsGlobe && instance.Layout is not { IsGeographic: true })
            throw new InputException(
                $"{(Name.EndsWith("geojson", StringComparison.Ordinal) ? "GeoJSON" : Name.ToUpperInvariant())} needs latitudes and longitudes, "
                + "which this input does not have; svg and html draw any input."
                + (instance.Layout is null ? "" : " If x and y are places on the Earth, say how with --coordinates."));
        if (instance.SiteCount > MostSites)
            throw new InputException($"{Name} holds at most {Words.Count(MostSites, "site")}; csv holds any number.");
    }
}
