using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>A site as a map file shows it.</summary>
/// <param name="Role"><c>stop</c>, <c>depot</c> or <c>skipped</c>.</param>
/// <param name="Part">Its part's number from 1, for a stop.</param>
/// <param name="Order">Its place in a path or tour, from 1.</param>
/// <param name="Reason">Why it was skipped.</param>
internal readonly record struct Stop(int Site, string Role, int? Part = null, int? Order = null, string? Reason = null);

/// <summary>What the writers of GeoJSON, GPX and KML say of the sites and parts of a result on the globe.</summary>
internal sealed class MapStops
{
    private static readonly string[] OwnFields = ["id", "role", "part", "order", "reason", "marker-color"];

    private readonly Solved solved;
    private readonly Layout layout;
    private readonly TextColumn? names;
    private readonly bool idsArePositions;

    public MapStops(Solved solved)
    {
        this.solved = solved;
        var (instance, ids) = (solved.Instance, solved.SiteIds);
        layout = (instance.Snapped?.Stops ?? instance).Layout!;
        names = instance.SiteColumns.FirstOrDefault(column => ColumnNames.Key(column.Name) == "name")?.Values;
        idsArePositions = names is not null && !instance.SiteColumns.Any(column => column.Values.Packed.SequenceEqual(ids.Packed))
            && Cell.CountUp(ids);
        HashSet<string> taken = new(OwnFields, StringComparer.OrdinalIgnoreCase);
        Columns = [.. instance.SiteColumns
            .Where(column => ColumnNames.Key(column.Name) != "id" || !column.Values.Packed.SequenceEqual(ids.Packed))
            .Select(column => column with { Name = Free(column.Name) })];

        string Free(string name) => taken.Add(name) ? name : Free($"input_{name}");
    }

    /// <summary>The input's own, with <c>input_</c> before a name that a stop's fields have taken.</summary>
    public IReadOnlyList<SiteColumn> Columns { get; }

    public IEnumerable<Stop> Depots => solved.Depots.Select(site => new Stop(site, "depot"));

    public IEnumerable<Stop> Skipped => solved.Result.Skipped.Select(skipped => new Stop(skipped.Site, "skipped", Reason: skipped.Reason));

    /// <summary>The result's headline, why there is no cover if there is none, and the credit for the roads.</summary>
    public string Description => $"{solved.Headline}. {solved.Result.Reason}".TrimEnd()
        + (Tracks.CreditOf(solved.Instance) is { } credit ? $" Roads {credit}." : "");

    /// <param name="part">From 0, as are those of the other methods.</param>
    public IEnumerable<Stop> Of(int part) => solved.Result.Parts[part].Sites.Select(
        (site, index) => new Stop(site, "stop", solved.NumberOf(part), solved.Result.Shape.IsRoute() ? index + 1 : null));

    /// <summary>The position in the result of a stop's part.</summary>
    public int IndexOf(int number) => number - solved.NumberOf(0);

    /// <summary>"Tour 3".</summary>
    public string PartName(int part)
    {
        string shape = solved.Result.Shape.Name();
        return $"{char.ToUpperInvariant(shape[0])}{shape[1..]} {solved.NumberOf(part)}";
    }

    /// <summary>"12 sites, distance 9.4 of 12 km".</summary>
    public string PartLoads(int part) => string.Join(", ", solved.Weights.Except([Problem.Sites])
        .Select(weight => $"{weight} {solved.Load(solved.Result.Parts[part], weight)}")
        .Prepend(Words.Count(solved.Result.Parts[part].Sites.Length, solved.Noun))
        .Concat(solved.Passed(solved.Result.Parts[part]).Select(passed => $"passed {passed}")));

    /// <summary>As <c>#rrggbb</c>.</summary>
    public string Colour(int part) => Colouring.Palette[solved.Colours[part]];

    public string Id(int site) => solved.Instance.NodeIds[site];

    /// <summary>The value in the input's <c>name</c> column, if it has one.</summary>
    public string? Name(int site) => names?[site] is { Length: > 0 } name ? name : null;

    /// <summary>What a device shows: the id, or the name where ids only number the rows.</summary>
    public string Label(int site) => (idsArePositions ? Name(site) : null) ?? Id(site);

    /// <summary>Where the input puts a site, even if it has moved to join a road. The longitude is from -180 to 180.</summary>
    public (double X, double Y) Position(int site) => Wrapped((layout.X[site], layout.Y[site]));

    /// <summary>Where a line passes one of its points.</summary>
    public (double X, double Y) OnLine(int point) => Wrapped(Tracks.Position(solved.Instance, point));

    /// <summary>The lines that draw a part.</summary>
    public List<List<int>> LinesOf(Part part) => Lines.Of(part, solved.Result.Shape, solved.Instance);

    private static (double X, double Y) Wrapped((double X, double Y) place) => (Math.IEEERemainder(place.X, 360), place.Y);
}
