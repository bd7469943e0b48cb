using System.Globalization;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;
using Coppice.Solvers;
using static Coppice.Formats.Pictures.SvgPicture;

namespace Coppice.Formats.Pictures;

/// <summary>The map of an <see cref="SvgPicture"/>. Where it leaves far sites out, an inset shows them all.</summary>
internal sealed class SvgMap(Markup svg, Solved solved, Projection map)
{
    private const int MostLabels = 60, MostNamedDepots = 20, MostNumbered = 200;

    /// <summary>In pixels along a route, between the arrows that show its direction.</summary>
    private const double ArrowSpacing = 110;

    /// <summary>How much wider than a plain line the cable is that carries the most sites.</summary>
    private const double CableWidening = 1.2;

    private double scale, left, top;

    /// <param name="focus">The part of the sheet to show.</param>
    public void Write(Box frame, Box focus)
    {
        int shown = WritePanel("map", frame, focus, padding: 28);
        if (solved.Result is { Extract: not null, Parts: [{ Sites.Length: <= MostNumbered } only] })
            WriteStopNumbers(only);
        else if (solved.Result.Count <= MostLabels)
            WriteLabels(frame);
        if (solved.Depots.Length is > 1 and <= MostNamedDepots)
            WriteDepotIds(frame);
        int outside = solved.Result.Extract is null ? solved.Instance.SiteCount - shown : 0;
        WriteLegend(frame, outside);
        if (outside == 0)
            return;

        double width = 270, height = Math.Clamp(width * map.Extent.Height / map.Extent.Width, 70, 200), inset = 12;
        Box[] corners =
        [
            new(frame.Right - inset - width, frame.Top + inset, frame.Right - inset, frame.Top + inset + height),
            new(frame.Left + inset, frame.Top + inset, frame.Left + inset + width, frame.Top + inset + height),
            new(frame.Right - inset - width, frame.Bottom - inset - height, frame.Right - inset, frame.Bottom - inset),
            new(frame.Left + inset, frame.Bottom - 44 - height, frame.Left + inset + width, frame.Bottom - 44),
        ];
        WritePanel("inset", corners.MinBy(CountIn), map.Extent, padding: 10);
    }

    private double X(int point) => left + scale * map.At(point).X;

    private double Y(int point) => top + scale * map.At(point).Y;

    private int CountIn(Box frame) => Enumerable.Range(0, map.X.Length).Count(site => frame.Holds(X(site), Y(site)));

    /// <returns>How many sites it shows.</returns>
    private int WritePanel(string id, Box frame, Box area, double padding)
    {
        scale = Math.Min((frame.Width - 2 * padding) / area.Width,
            (frame.Height - 2 * padding) / area.Height) is < 1e200 and double fit ? fit : 1000;
        left = frame.Left + frame.Width / 2 - scale * (area.Left + area.Width / 2);
        top = frame.Top + frame.Height / 2 - scale * (area.Top + area.Height / 2);
        int shown = CountIn(frame);
        // Marks shrink as sites crowd, down to lines alone.
        double room = Math.Sqrt(frame.Width * frame.Height / Math.Max(1, shown)), dot = Math.Min(8, room / 4.5);
        double line = room < 5 ? 0.8 : Math.Clamp(room / 11, 1.2, 2.2);

        FormattableString outline = $"""
            <rect x="{frame.Left:0.#}" y="{frame.Top:0.#}" width="{frame.Width:0.#}" height="{frame.Height:0.#}" rx="8"
              fill="{Paper}" stroke="{Faint}"/>
            """;
        svg.Write(outline);
        svg.Write($"""<clipPath id="{id}">""");
        svg.Write(outline);
        svg.Line($"""</clipPath><g clip-path="url(#{id})" fill="none" stroke-linecap="round" stroke-linejoin="round">""");
        var view = new Box((frame.Left - left) / scale, (frame.Top - top) / scale, (frame.Right - left) / scale, (frame.Bottom - top) / scale);
        WriteBorders(Backdrop.Borders(solved.Instance, map, view));
        if (id == "map")
            WritePath(Backdrop.Of(solved.Instance, map, view.Grown(view.Width / 10)), Faint, Math.Min(1.2, line));
        if (!solved.Result.HasCover)
            WriteDots(Enumerable.Range(0, map.X.Length), Ink, Math.Max(1, dot));
        int mostSites = solved.Result.Parts.Select(part => part.Sites.Length).DefaultIfEmpty().Max();
        foreach (var (index, part) in solved.Result.Parts.Index())
        {
            string colour = Colouring.Palette[solved.Colours[index]];
            svg.Write($"<g><title>{solved.NumberOf(index)}: {solved.Load(part, solved.Weights[0])}</title>");
            WriteOutline(part, colour);
            WritePath(solved.OwnLines(part), colour, line);
            WritePassed(part, colour, line);
            foreach (var cables in Cable.Of(solved.Result, index).GroupBy(cable => cable.Loads[0].Load))
            {
                double width = line * (1 + CableWidening * cables.Key / mostSites);
                WritePath(cables.Select(cable => (List<int>)[cable.Edge.From, cable.Edge.To]), colour, width);
            }
            if (solved.Result.Shape.IsRoute() && line > 1.5)
                WriteArrows(solved.OwnLines(part), colour, line);
            if ((dot >= 2.2 && solved.Streets is null) || part.Edges.IsEmpty)
                WriteDots(part.Sites, colour, part.Edges.IsEmpty ? Math.Max(3, dot) : dot);
            svg.Line($"</g>");
        }
        WriteMarks();
        svg.Line($"</g>");
        return shown;
    }

    private void WriteOutline(Part part, string colour)
    {
        foreach (var polygon in solved.OutlineOf(part))
        {
            svg.Write($"<path class=\"outline\" fill=\"{colour}\" fill-opacity=\".16\" fill-rule=\"evenodd\" ");
            svg.Write($"stroke=\"{Muted}\" stroke-width=\".7\" d=\"");
            foreach (var (index, corner) in Outlines.Rings(polygon).SelectMany(ring => ring.Select(corner => map.At((corner.X, corner.Y))).Index()))
                WritePoint(index == 0 ? 'M' : 'L', left + scale * corner.X, top + scale * corner.Y);
            svg.Raw("\"/>");
        }
    }

    /// <summary>Dashed, and a little to one side, since a street that is passed is usually served as well.</summary>
    private void WritePassed(Part part, string colour, double line)
    {
        if (solved.PassedLines(part) is not [_, ..] lines)
            return;
        svg.Write($"""<g class="passed" transform="translate({1.9 * line:0.#} {1.3 * line:0.#})" stroke-dasharray="{line:0.#} {1.8 * line:0.#}">""");
        WritePath(lines, colour, 0.7 * line);
        svg.Raw("</g>");
    }

    /// <summary>A cross for each skipped site, and a square for each depot.</summary>
    private void WriteMarks()
    {
        foreach (var skipped in solved.Result.Skipped)
        {
            int site = skipped.Site;
            svg.Write($"""<path class="skipped" d="M{X(site) - 5:0.#} {Y(site) - 5:0.#}l10 10m0 -10l-10 10" stroke="{Alert}" stroke-width="2.5">""");
            svg.Line($"<title>{solved.Describe(skipped)}</title></path>");
        }
        foreach (int depot in solved.Depots)
        {
            svg.Write($"""<rect class="depot" x="{X(depot) - 6:0.#}" y="{Y(depot) - 6:0.#}" width="12" height="12" """);
            svg.Line($"""fill="{Ink}" stroke="{Paper}" stroke-width="2"><title>{solved.Instance.Ids[depot]}</title></rect>""");
        }
    }

    private void WriteBorders(IEnumerable<List<(double X, double Y)>> lines)
    {
        foreach (var line in lines)
        {
            svg.Write($"<path class=\"border\" stroke=\"{Faint}\" d=\"");
            foreach (var (index, (x, y)) in line.Index())
                WritePoint(index == 0 ? 'M' : 'L', left + scale * x, top + scale * y);
            svg.Raw("\"/>");
        }
    }

    private void WriteArrows(List<List<int>> lines, string colour, double width)
    {
        svg.Write($"<path class=\"arrows\" stroke=\"{colour}\" stroke-width=\"{width:0.##}\" d=\"");
        double due = ArrowSpacing / 2;
        HashSet<(double, double)> marked = [];
        foreach (var (from, to) in lines.SelectMany(line => line.Zip(line.Skip(1))))
        {
            double length = double.Hypot(X(to) - X(from), Y(to) - Y(from)), along = (X(to) - X(from)) / length, down = (Y(to) - Y(from)) / length;
            if (map.IsGeographic && Math.Abs(map.At(to).X - map.At(from).X) > Projection.World / 2)
                continue;

            // One arrow to a step at most, since a step may be far longer than the picture. Its way back gets none, or they would make a cross.
            if (due < length && marked.Add((X(from) + X(to), Y(from) + Y(to))))
            {
                double x = X(from) + due * along, y = Y(from) + due * down;
                WritePoint('M', x - 5 * along - 4 * down, y - 5 * down + 4 * along);
                WritePoint('L', x, y);
                WritePoint('L', x - 5 * along + 4 * down, y - 5 * down - 4 * along);
                due = Math.Max(due + ArrowSpacing, length);
            }
            due = Math.Max(0, due - length);
        }
        svg.Raw("\"/>");
    }

    /// <summary>Each site's place in its part, as the part's table numbers it.</summary>
    private void WriteStopNumbers(Part part)
    {
        svg.Write($"""<g font-size="12" font-weight="600" stroke="{Paper}" stroke-width="3" paint-order="stroke">""");
        foreach (var (index, label) in StopNumbers.Place([.. part.Sites.Select(site => (X(site), Y(site)))]).Index())
            svg.Line($"""<text x="{label.Left:0.#}" y="{label.Bottom:0.#}">{index + 1}</text>""");
        svg.Line($"</g>");
    }

    private void WriteDepotIds(Box frame)
    {
        svg.Write($"""<g font-size="12" font-weight="600" text-anchor="middle" stroke="{Paper}" stroke-width="4" paint-order="stroke">""");
        foreach (int depot in solved.Depots.Where(depot => frame.Holds(X(depot), Y(depot))))
            svg.Line($"""<text x="{X(depot):0.#}" y="{Y(depot) - 11:0.#}">{Cut(solved.Instance.Ids[depot], 24)}</text>""");
        svg.Line($"</g>");
    }

    private void WritePath(IEnumerable<List<int>> lines, string colour, double width)
    {
        if (!lines.Any())
            return;
        svg.Write($"<path stroke=\"{colour}\" stroke-width=\"{width:0.##}\" d=\"");
        foreach (var line in lines)
        {
            WritePoint('M', X(line[0]), Y(line[0]));
            foreach (var (from, to) in line.Zip(line.Skip(1)))
            {
                // An edge that goes round the back of the globe leaves at one side and comes in at the other.
                if (map.IsGeographic && Math.Abs(map.At(to).X - map.At(from).X) > Projection.World / 2)
                {
                    double round = Math.Sign(map.At(to).X - map.At(from).X) * Projection.World * scale;
                    WritePoint('L', X(to) - round, Y(to));
                    WritePoint('M', X(from) + round, Y(from));
                }
                WritePoint('L', X(to), Y(to));
            }
        }
        svg.Raw("\"/>");
    }

    /// <summary>A line of next to no length with round caps is the shortest way to write a dot.</summary>
    private void WriteDots(IEnumerable<int> sites, string colour, double width)
    {
        svg.Write($"<path stroke=\"{colour}\" stroke-width=\"{width:0.##}\" d=\"");
        foreach (int site in sites)
        {
            WritePoint('M', X(site), Y(site));
            svg.Raw("h.01");
        }
        svg.Raw("\"/>");
    }

    private void WritePoint(char command, double x, double y) =>
        svg.Raw(string.Create(CultureInfo.InvariantCulture, $"{command}{Math.Round(x, 1)} {Math.Round(y, 1)}"));

    private void WriteLabels(Box frame)
    {
        foreach (var (index, part) in solved.Result.Parts.Index())
        {
            double x = part.Sites.Average(X), y = part.Sites.Average(Y);
            int anchor = part.Sites.MinBy(site => double.Hypot(X(site) - x, Y(site) - y));
            if (!frame.Holds(x = X(anchor), y = Y(anchor)))
                continue;
            string colour = Colouring.Palette[solved.Colours[index]];
            svg.Write($"""<circle cx="{x:0.#}" cy="{y:0.#}" r="10" fill="{Paper}" stroke="{colour}" stroke-width="2"/>""");
            svg.Line(
                $"""<text x="{x:0.#}" y="{y + 4:0.#}" font-size="11" font-weight="600" text-anchor="middle">{solved.NumberOf(index)}</text>""");
        }
    }

    private void WriteLegend(Box frame, int outside)
    {
        double perPixel = map.UnitLength(map.Focus.Top + map.Focus.Height / 2) / scale,
            power = Math.Pow(10, Math.Floor(Math.Log10(120 * perPixel)));
        double length = power * ((120 * perPixel / power) switch { >= 5 => 5, >= 2 => 2, _ => 1 });
        double x = frame.Left + 14, y = frame.Bottom - 12;
        string text = !map.IsGeographic ? Words.Figure(length) : length < 1
            ? $"{Words.Figure(1000 * length)} m"
            : $"{Words.Figure(length)} km";
        string remark = (map.IsTurned ? "x ↑ y ← " : "") + (solved.Result.Skipped.Count > 0 ? "✕ skipped " : "")
            + (solved.Streets?.Total.Passed > 0 ? "solid: served, dashed: passed " : "")
            + (outside > 0 ? $"{Words.Count(outside, "far site")} in the inset only" : "");
        svg.Write($"""<g font-size="12" fill="{Muted}"><rect x="{x}" y="{y}" width="{length / perPixel:0.#}" height="2"/>""");
        svg.Line(
            $"""<text x="{x}" y="{y - 5}">{text}</text><text x="{x + length / perPixel + 16:0.#}" y="{y + 2}">{remark}</text></g>""");
        if (Tracks.CreditOf(solved.Instance) is { } credit)
            svg.Line($"""<text x="{frame.Right - 10}" y="{y + 2}" font-size="11" fill="{Muted}" text-anchor="end">{credit}</text>""");
    }
}
