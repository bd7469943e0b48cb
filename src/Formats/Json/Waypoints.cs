using System.Text.Json;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>The origins and destinations that a router's answer lists beside its matrix: as places, or as addresses.</summary>
internal sealed class Waypoints(Input input)
{
    private List<Waypoint>? origins, destinations;

    public static Layout? LayoutOf(IReadOnlyList<(double X, double Y)?> places) =>
        places.All(place => place is var (x, y) && Globe.Holds(x, y))
            ? new Layout([.. places.Select(place => place!.Value.X)], [.. places.Select(place => place!.Value.Y)], IsGeographic: true)
            : null;

    public void ReadOrigins(ref JsonCursor json) => Read(ref json, origins = []);

    public void ReadDestinations(ref JsonCursor json) => Read(ref json, destinations = []);

    /// <summary>Refuses a table from some places to others, which looks like any matrix where their numbers are equal.</summary>
    public void RequireSame(int size)
    {
        if (origins?.Count == size && destinations is not null && !origins.SequenceEqual(destinations))
            throw input.Error("The table's sources and destinations are different places; ask for a table between all of the sites.");
    }

    public Layout? Layout(int size) => origins?.Count == size ? LayoutOf(origins.ConvertAll(origin => origin.Place)) : null;

    /// <summary>The addresses, if every row has one.</summary>
    public TextColumn? Addresses(int size) =>
        origins?.Count == size && origins.TrueForAll(origin => origin.Address is not null)
            ? TextColumn.Of(origins.Select(origin => origin.Address!))
            : null;

    private static void Read(ref JsonCursor json, List<Waypoint> waypoints)
    {
        while (json.NextItem())
        {
            // Older versions of Valhalla wrap the list in another.
            if (json.Token == JsonTokenType.StartArray)
            {
                Read(ref json, waypoints);
                continue;
            }
            bool isAddress = json.Token == JsonTokenType.String;
            var fields = new JsonFields(ref json);
            var place = fields.Position("location") ?? (fields.Number("lon") is { } x && fields.Number("lat") is { } y ? (x, y) : null);
            if (waypoints.Count <= InstanceLimits.MatrixSites)
                waypoints.Add(new Waypoint(place, isAddress ? fields[""] : null));
        }
    }

    private readonly record struct Waypoint((double X, double Y)? Place, string? Address);
}
