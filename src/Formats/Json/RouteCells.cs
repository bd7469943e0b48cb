using System.Globalization;
using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>A matrix given as an object for each pair of places, as Google's two APIs and Valhalla answer.</summary>
internal sealed class RouteCells(Input input)
{
    private readonly GrowableArray<int> origins = new(), destinations = new();
    private readonly GrowableArray<double> distances = new(), durations = new();
    private bool hasDistances, hasDurations;

    /// <summary>Reads Distance Matrix's <c>rows</c>, from the first row's opening brace.</summary>
    /// <returns>Whether they were such rows.</returns>
    public bool ReadGoogleRows(ref JsonCursor json)
    {
        int origin = 0;
        do
        {
            bool isObject = json.Token == JsonTokenType.StartObject;
            while (isObject && json.NextProperty(out string key))
            {
                if (key == "elements" && json.Token == JsonTokenType.StartArray)
                    ReadGoogleRow(ref json, origin);
                json.Skip();
            }
            json.Skip();
            origin++;
        }
        while (json.NextItem());
        return origins.Count > 0;
    }

    /// <summary>Reads the Routes API's list, from its first item. That API leaves out a number that is zero.</summary>
    public void ReadGoogleRoutes(ref JsonCursor json)
    {
        do
        {
            var cell = new JsonFields(ref json);
            if (cell["error.message"] is { } message)
                throw input.Error(cell.Line, $"This is Google's error {Cell.Quote(message)}.");
            bool found = cell["condition"] is null or "ROUTE_EXISTS" && cell.Number("status.code") is null or 0;
            Add(cell, cell.Number("originIndex") ?? 0, cell.Number("destinationIndex") ?? 0, found, cell["distanceMeters"],
                cell["duration"]?.TrimEnd('s'));
        }
        while (json.NextItem());
    }

    /// <summary>Reads Valhalla's <c>sources_to_targets</c>, from its opening bracket.</summary>
    public void ReadValhalla(ref JsonCursor json)
    {
        for (int origin = 0; json.NextItem(); origin++)
        {
            bool isRow = json.Token == JsonTokenType.StartArray;
            for (int destination = 0; isRow ? json.NextItem() : destination == 0; destination++)
            {
                var cell = new JsonFields(ref json);
                bool found = cell["distance"] is not "" && cell["time"] is not "" && (cell["distance"] ?? cell["time"]) is not null;
                Add(cell, cell.Number("from_index") ?? origin, cell.Number("to_index") ?? destination, found, cell["distance"], cell["time"]);
            }
        }
    }

    public (int Size, WeightColumn[] Weights, double[][] Cells) Build(Unit distanceUnit)
    {
        int rows = origins.ToArray().DefaultIfEmpty(-1).Max() + 1, columns = destinations.ToArray().DefaultIfEmpty(-1).Max() + 1;
        if (rows == 0 || rows != columns || origins.Count < rows * (rows - 1))
            throw input.Error(
                $"The table has {Words.Count(origins.Count, "cell")} from {Words.Count(rows, "origin")} to {Words.Count(columns, "destination")}; "
                + "ask for a table between all of the sites.");
        List<(WeightColumn Weight, GrowableArray<double> Values)> found = [];
        if (hasDistances)
            found.Add((new WeightColumn("distance", distanceUnit), distances));
        if (hasDurations)
            found.Add((new WeightColumn("duration", Unit.Seconds), durations));
        if (found.Count == 0)
            throw input.Error("No cell of the table has a distance or a duration.");
        var chosen = JsonMatrices.Wanted(input, found, entry => entry.Weight.Name);
        return (rows, [.. chosen.Select(entry => entry.Weight)], [.. chosen.Select(entry => Matrix(rows, entry.Values))]);
    }

    private void ReadGoogleRow(ref JsonCursor json, int origin)
    {
        for (int destination = 0; json.NextItem(); destination++)
        {
            var cell = new JsonFields(ref json);
            Add(cell, origin, destination, cell["status"] is null or "OK", cell["distance.value"], cell["duration.value"]);
        }
    }

    private double[] Matrix(int size, GrowableArray<double> values)
    {
        double[] matrix = new double[size * size];
        Array.Fill(matrix, double.PositiveInfinity);
        for (int cell = 0; cell < values.Count; cell++)
            matrix[origins[cell] * size + destinations[cell]] = values[cell];
        return matrix;
    }

    private void Add(JsonFields cell, double origin, double destination, bool found, string? distance, string? duration)
    {
        if (Math.Min(origin, destination) < 0 || !double.IsInteger(origin) || !double.IsInteger(destination))
            throw input.Error(cell.Line, "A cell's origin and destination must be whole numbers from 0.");
        if (Math.Max(origin, destination) >= InstanceLimits.MatrixSites)
            throw input.MatrixTooLarge(cell.Line);
        input.CheckCells(cell.Line, origins.Count);
        origins.Add((int)origin);
        destinations.Add((int)destination);
        distances.Add(found ? Value(distance, "distance") : double.PositiveInfinity);
        durations.Add(found ? Value(duration, "duration") : double.PositiveInfinity);
        hasDistances |= distance is not null;
        hasDurations |= duration is not null;

        double Value(string? text, string name) =>
            double.TryParse(text ?? "0", NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Cell.IsWeight(value)
                ? value
                : throw input.Error(
                    cell.Line, $"The {name} from origin {origin} to destination {destination} is {Cell.Quote(text!)}, which is no weight.");
    }
}
