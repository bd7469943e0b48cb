using System.Globalization;
using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tsplib;

/// <summary>Reads TSPLIB and VRPLIB: keyword lines, then sections of numbers that run until the next keyword or the end of the file.</summary>
internal sealed class TsplibReader(Input input)
{
    private static readonly Dictionary<string, (Metric Metric, int Axes)> Metrics = new()
    {
        ["EUC_2D"] = (Metric.Rounded, 2),
        ["EUC_3D"] = (Metric.Rounded, 3),
        ["MAN_2D"] = (Metric.Manhattan, 2),
        ["MAN_3D"] = (Metric.Manhattan, 3),
        ["MAX_2D"] = (Metric.Maximum, 2),
        ["MAX_3D"] = (Metric.Maximum, 3),
        ["CEIL_2D"] = (Metric.Ceiling, 2),
        ["ATT"] = (Metric.Att, 2),
        ["GEO"] = (Metric.Geo, 2),
        ["EXACT_2D"] = (Metric.Plane, 2),
    };

    private readonly LineReader lines = new(input.Text, input);
    private readonly HashSet<string> sections = [];
    private readonly RoutingKeywords routing = new(input);
    private int dimension;
    private string? weightType, weightFormat;
    private NodeSection? coordinates, display, demands, services;
    private WeightSection? weights;
    private Action<ReadOnlySpan<byte>, int>? section;

    public static bool Recognises(string head)
    {
        foreach (var line in new HeadLines(head))
        {
            var text = line.TrimStart();
            if (text.StartsWith("EDGE_WEIGHT_TYPE", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("NODE_COORD_SECTION", StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }

    public static Instance Read(Input input) => new TsplibReader(input).Read();

    private Instance Read()
    {
        while (lines.Read(out var line))
        {
            line = line[Ascii.Trim(line)];
            if (line.IsEmpty)
                continue;
            if (char.IsAsciiLetter((char)line[0]))
            {
                if (!Keyword(Encoding.UTF8.GetString(line)))
                    break;
            }
            else if (section is null)
                throw input.Error(lines.Number, $"{Cell.Quote(line)} is neither a TSPLIB keyword nor inside a section.");
            else
                section(line, lines.Number);
        }
        input.Note("Format", $"TSPLIB, {weightType} {(weights is null ? "" : weightFormat)}".TrimEnd());
        return weightType == "EXPLICIT" ? Matrix() : Points();
    }

    /// <returns>False at EOF.</returns>
    private bool Keyword(string line)
    {
        string[] words = line.ToUpperInvariant().Split([' ', '\t', ':'], 3, StringSplitOptions.RemoveEmptyEntries);
        string key = words[0], value = words.Length > 1 ? words[1] : "";
        if (key.EndsWith("_SECTION", StringComparison.Ordinal))
        {
            Begin(key);
            // The numbers may start on the keyword's own line; other text there is a remark.
            if (value.Length > 0 && char.IsAsciiDigit(value[0]))
                section?.Invoke(Encoding.UTF8.GetBytes(string.Join(' ', words[1..])), lines.Number);
            return true;
        }
        if (key != "EOF" && section is not null && !line.Contains(':', StringComparison.Ordinal))
            throw input.Error(lines.Number, $"{Cell.Quote(line)} stands where numbers are expected.");
        section = null;
        if (key == "DIMENSION" && dimension == 0)
        {
            if (!long.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out long size) || size == 0)
                throw input.Error(lines.Number, $"DIMENSION is {Cell.Quote(value)}; it must be a whole number from 1.");
            dimension = size <= InstanceLimits.Sites ? (int)size : throw input.TooMany(lines.Number, InstanceLimits.Sites, "site");
        }
        else if (key == "EDGE_WEIGHT_TYPE" && weightType is null)
        {
            weightType = value == "EXPLICIT" || Metrics.ContainsKey(value) ? value : throw input.Error(lines.Number,
                $"EDGE_WEIGHT_TYPE {Cell.Quote(value)} is not supported; use {Words.List([.. Metrics.Keys, "EXPLICIT"], "or")}.");
        }
        else if (key == "EDGE_WEIGHT_FORMAT" && weightFormat is null)
            weightFormat = value;
        else if (key is "DIMENSION" or "EDGE_WEIGHT_TYPE" or "EDGE_WEIGHT_FORMAT")
            throw input.Error(lines.Number, $"{key} is given twice.");
        else
            routing.Add(key, value, lines.Number);
        return key != "EOF";
    }

    private void Begin(string name)
    {
        if (dimension == 0 || weightType is null)
            throw input.Error(
                lines.Number, $"{(dimension == 0 ? "DIMENSION" : "EDGE_WEIGHT_TYPE")} must come before {Words.OneLine(name)}.");
        if (!sections.Add(name))
            throw input.Error(lines.Number, $"{Words.OneLine(name)} is given twice.");
        switch (name)
        {
            case "NODE_COORD_SECTION":
                int axes = Metrics.TryGetValue(weightType, out var metric) ? metric.Axes : 2;
                section = (coordinates = new NodeSection(input, name, dimension, axes)).Add;
                break;
            case "DISPLAY_DATA_SECTION":
                section = (display = new NodeSection(input, name, dimension, 2)).Add;
                break;
            case "DEMAND_SECTION":
                section = (demands = new NodeSection(input, name, dimension, 1)).Add;
                break;
            case "SERVICE_TIME_SECTION":
                section = (services = new NodeSection(input, name, dimension, 1)).Add;
                break;
            case "DEPOT_SECTION":
                section = routing.AddDepots;
                break;
            case "EDGE_WEIGHT_SECTION" when weightType == "EXPLICIT":
                section = (weights = new WeightSection(input, lines.Number, dimension, weightFormat)).Add;
                break;
            default:
                string remark = name.StartsWith("TIME_WINDOW", StringComparison.Ordinal) ? ": routes may miss the time windows" : "";
                input.Warnings.Add($"{Words.OneLine(name)} is not applied{remark}.");
                section = (_, _) => { };
                break;
        }
    }

    private Instance Points()
    {
        if (coordinates is null || weightType is null)
            throw input.Error($"There is no {(weightType is null ? "EDGE_WEIGHT_TYPE" : "NODE_COORD_SECTION")}, which TSPLIB needs.");
        var ids = coordinates.Ids();
        double[][] axes = coordinates.For(ids);
        var (columns, stated) = Routing(ids);
        return new PointInstance(ids, Metrics[weightType].Metric, axes[0], axes[1], axes.Length > 2 ? axes[2] : null)
        {
            Warnings = input.Warnings,
            SiteColumns = columns,
        }.Stating(stated);
    }

    private Instance Matrix()
    {
        double[] matrix = weights?.Matrix(lines.Number) ?? throw input.Error("There is no EDGE_WEIGHT_SECTION, which EXPLICIT needs.");
        var ids = TextColumn.Numbered(dimension);
        var layout = (display ?? coordinates)?.For(ids) is [var x, var y] ? new Layout(x, y, IsGeographic: false) : null;
        var (columns, stated) = Routing(ids);

        // In the asymmetric types, a triangle of zeros is the cost of going that way.
        bool mayBeTriangular = routing.Type is not ("ATSP" or "ACVRP" or "ADCVRP" or "SOP");
        return Assemble.Matrix(input, ids, [new WeightColumn("distance")], [matrix], layout, columns, mayBeTriangular).Stating(stated);
    }

    private (List<SiteColumn> Columns, StatedProblem? Stated) Routing(TextColumn ids)
    {
        double[]? loads = demands?.For(ids)[0];
        List<SiteColumn> columns = [];
        if (loads is not null)
            columns.Add(Column(Problem.DefaultCapacity, loads));
        if (services is not null)
            columns.Add(Column(RoutingKeywords.ServiceColumn, services.For(ids)[0]));
        return (columns, routing.Problem(ids, loads, hasServiceColumn: services is not null));

        static SiteColumn Column(string name, double[] values) => new(name, TextColumn.Of(values.Select(Words.Number)));
    }
}
