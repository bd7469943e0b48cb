using System.Globalization;
using System.Text.Json;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>The places that a VROOM problem's vehicles, jobs and shipments name. Its limits are not taken over, and a warning says so.</summary>
internal sealed class VroomProblem(Input input)
{
    private static readonly string[] LimitKeys = ["capacity", "time_window", "skills", "breaks", "max_tasks", "max_travel_time", "max_distance"];

    private readonly List<Stop> vehicleStops = [], tasks = [];
    private readonly SortedSet<string> limits = new(StringComparer.Ordinal);

    public bool HasVehicles { get; private set; }

    public bool HasLocations => tasks.Exists(task => task.Position is not null);

    /// <summary>Reads the list under <c>vehicles</c>, <c>jobs</c> or <c>shipments</c>.</summary>
    public void Read(ref JsonCursor json, string key)
    {
        HasVehicles |= key == "vehicles";
        if (json.Token != JsonTokenType.StartArray)
        {
            json.Skip();
            return;
        }
        for (int number = 1; json.NextItem(); number++)
        {
            input.CheckObjects(json.Line, vehicleStops.Count + tasks.Count, "location");
            var fields = new JsonFields(ref json);
            limits.UnionWith(LimitKeys.Where(fields.Has));
            string fallback = number.ToString(CultureInfo.InvariantCulture);
            if (key == "jobs")
                tasks.Add(Task(fields, "", fields["id"] ?? fallback));
            foreach (string step in key == "shipments" ? ["pickup", "delivery"] : (string[])[])
            {
                tasks.Add(Task(fields, $"{step}.", $"{step}-{fields[$"{step}.id"] ?? fallback}"));
                limits.Add("shipments' pairing");
            }
            foreach (string end in key == "vehicles" ? ["start", "end"] : (string[])[])
                vehicleStops.Add(VehicleStop(fields, end, fields["id"] ?? fallback));
        }
    }

    /// <summary>For a problem with no matrix: a site for each task, and one for each place where vehicles start or end.</summary>
    public Instance Points()
    {
        input.Note("Format", "VROOM problem's locations");
        var depots = vehicleStops.Where(stop => stop.Position is not null).DistinctBy(stop => stop.Position).ToList();
        string listed = Words.List(depots.Select(stop => Cell.Quote(stop.Id)), most: 4);
        input.Warnings.Add("The problem has no matrix, so distances are straight lines."
            + (depots.Count == 0 ? "" : $" Vehicles start or end at {listed}, for --depot."));
        WarnOfLimits();
        var sites = new FeatureSites(input, "Location") { IfSwapped = "VROOM puts longitude first." };
        sites.Properties.Units["service"] = Unit.Seconds;
        foreach (var stop in depots.Concat(tasks))
        {
            if (stop.Position is var (x, y))
                sites.Geometry.AddPoint(x, y);
            sites.Properties.Set("service", stop.Service ?? "0");
            sites.Properties.Set("demand", stop.Demand ?? "0");
            if (stop.Description is not null)
                sites.Properties.Set("name", stop.Description);
            sites.EndFeature(stop.Line, stop.Id);
        }
        return sites.Build(CoordinateSystem.Degrees, new FeatureIds([], "the jobs' own"));
    }

    /// <summary>For a problem with matrices: says how ids relate to its indexes, and gives the rows' places if all are known.</summary>
    public Layout? DescribeRows(int size)
    {
        var stops = vehicleStops.Concat(tasks).Where(stop => stop.Index is >= 0 and var index && index < size).ToList();
        int[] starts = [.. vehicleStops.Intersect(stops).Select(stop => (int)stop.Index! + 1).Distinct()];
        if (stops.Count > 0)
            input.Warnings.Add("Sites are the matrix's rows from 1, so an id is the location_index plus 1, and not a job's id."
                + (starts.Length == 0 ? "" : $" Vehicles start or end at {Words.List(starts.Select(site => $"site {site}"), most: 4)}."));
        WarnOfLimits();
        var places = new (double X, double Y)?[size];
        foreach (var stop in stops)
            places[(int)stop.Index!] ??= stop.Position;
        return Waypoints.LayoutOf(places);
    }

    private static Stop Task(JsonFields fields, string prefix, string id) =>
        new(id, fields.Line, fields.Position($"{prefix}location"), fields.Number($"{prefix}location_index"))
        {
            Description = fields[$"{prefix}description"],
            Service = fields[$"{prefix}service"],
            Demand = prefix == "delivery." ? null : fields["delivery.0"] ?? fields["amount.0"] ?? fields["pickup.0"],
        };

    private Stop VehicleStop(JsonFields fields, string end, string vehicle) => fields.Position(end) is null && fields.Has($"{end}.0")
        ? throw input.Error(fields.Line, $"The {end} of vehicle {Cell.Quote(vehicle)} needs a longitude and a latitude, both finite numbers.")
        : new Stop($"{end}-{vehicle}", fields.Line, fields.Position(end), fields.Number($"{end}_index"));

    private void WarnOfLimits()
    {
        if (limits.Count > 0)
            input.Warnings.Add($"The problem's own limits are not applied: {Words.List(limits)}.");
    }

    private sealed record Stop(string Id, int Line, (double X, double Y)? Position, double? Index)
    {
        public string? Description { get; init; }

        public string? Service { get; init; }

        public string? Demand { get; init; }
    }
}
