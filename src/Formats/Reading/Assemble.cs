using Coppice.Formats.Geography;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>The last step of reading in any format: warnings, and what <c>--nodes</c>, <c>--unit</c> and <c>--coordinates</c> add.</summary>
internal static class Assemble
{
    /// <param name="system">As <see cref="Places.SystemOf"/> gave it.</param>
    /// <param name="unit">That of a plane, where the file gives it in some other way than by its system.</param>
    public static PointInstance Points(
        Input input, TextColumn ids, double[] x, double[] y, CoordinateSystem? system, IReadOnlyList<SiteColumn> columns, Unit unit = Unit.None)
    {
        input.BadRows.Report(ids.Count);
        Lookalikes.Warn(input, ids);
        var (isGeographic, systemUnit) = Places.Convert(input, ids, x, y, system ?? CoordinateSystem.Plane);
        if (isGeographic && input.Options.Units is not null)
            throw input.Error("--unit has no meaning for latitudes and longitudes, whose distances are in km; a bound may have its own unit.");
        unit = WithUnits(input, [new WeightColumn("distance", systemUnit == Unit.None ? unit : systemUnit)])[0].Unit;
        if (system is null && unit == Unit.None)
            Places.WarnIfDegrees(input, x, y);
        var metric = isGeographic ? Metric.Sphere : Metric.Plane;
        return new PointInstance(ids, metric, x, y, unit: unit) { Warnings = input.Warnings, SiteColumns = columns };
    }

    /// <param name="matrices">With both directions as the file gives them.</param>
    /// <param name="mayBeTriangular">False where the format always gives both directions, so that an empty triangle is meant.</param>
    public static MatrixInstance Matrix(
        Input input, TextColumn ids, WeightColumn[] weights, double[][] matrices,
        Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null, bool mayBeTriangular = true)
    {
        CheckWeights(input, weights);
        weights = WithUnits(input, weights);
        if (mayBeTriangular)
            Triangles.Mirror(input, matrices, ids.Count);
        (layout, columns) = Placed(input, ids, layout, columns);
        return MatrixInstance.Of(ids, weights, matrices, input.Warnings, layout, columns);
    }

    public static NetworkInstance Network(
        Input input, TextColumn ids, WeightColumn[] weights, Arcs arcs, bool directed,
        Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null)
    {
        CheckWeights(input, weights);
        weights = WithUnits(input, weights);
        (layout, columns) = Placed(input, ids, layout, columns);
        if (arcs.AreFromOpenStreetMap && layout is { IsGeographic: false } && input.Options.Coordinates is null
            && Globe.Resembles(layout.X, layout.Y))
            layout = layout with { IsGeographic = true };
        return NetworkInstance.Of(ids, weights, arcs, directed, input.Warnings, layout, columns);
    }

    public static InputException TooManyWeights(Input input) =>
        input.Error($"Coppice reads at most {InstanceLimits.Weights} weights; choose them with --weight-columns.");

    private static void CheckWeights(Input input, WeightColumn[] weights)
    {
        if (weights.Length > InstanceLimits.Weights)
            throw TooManyWeights(input);
        HashSet<string> seen = [];
        foreach (var (name, _) in weights)
        {
            if (name is Problem.MainWeight or Problem.Sites)
                throw input.Error($"A weight cannot be called '{name}'; rename it.");
            if (!seen.Add(name))
                throw input.Error($"Two weights are called {Cell.Quote(name)}; rename one.");
        }
    }

    private static WeightColumn[] WithUnits(Input input, WeightColumn[] weights)
    {
        if (input.Use(o => o with { Units = null }).Units is not { } units)
            return weights;
        weights = [.. weights];
        foreach (var (name, unit) in units)
        {
            if (!ReadOption.WeightUnits.Contains(unit))
                throw ReadOption.NoSuchUnit($"{unit}");
            int column = name == Problem.MainWeight
                ? Instance.DefaultWeight(weights)
                : Array.FindIndex(weights, weight => weight.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (column < 0)
                throw input.Error(
                    $"There is no weight {Cell.Quote(name)} for --unit; "
                    + $"the file has {Words.List(weights.Select(weight => Cell.Quote(weight.Name)))}.");
            if (weights[column] is { Unit: not Unit.None } stated && stated.Unit != unit)
                input.Warnings.Add(
                    $"{Cell.Quote(stated.Name)} is read in {Quantity.Symbol(unit)}, as --unit says, "
                    + $"though the file suggests {Quantity.Symbol(stated.Unit)}.");
            weights[column] = weights[column] with { Unit = unit };
        }
        return weights;
    }

    private static (Layout?, IReadOnlyList<SiteColumn>) Placed(Input input, TextColumn ids, Layout? layout, IReadOnlyList<SiteColumn>? columns)
    {
        (layout, columns) = NodesFile.Lend(input, ids, layout, columns ?? []);
        if (layout is not null && Places.SystemOf(input, stated: null) is { } system)
            layout = layout with { IsGeographic = Places.Convert(input, ids, layout.X, layout.Y, system).IsGeographic };
        return (layout, columns);
    }
}
