using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;
using Coppice.Solvers;

namespace Coppice.Formats.Pictures;

/// <summary>One still picture: figures, the map and the load chart; or with no coordinates, the chart and a table.</summary>
internal sealed class SvgPicture(Markup svg, Solved solved)
{
    public const string Ink = "#1d2429", Muted = "#5b666e", Faint = "#dcdfdd", Paper = "#fcfcfa", Alert = "#e0413e";

    private const string Fonts = "system-ui, Segoe UI, Helvetica, Arial, sans-serif";
    private const double Width = 1200, Margin = 32, Inner = Width - 2 * Margin, Head = 92, FiguresHeight = 52;
    private const double Bars = 96, Chart = Bars + 58, RowHeight = 24;
    private const int MostRows = 60, MostSkipped = 12;

    private readonly Result result = solved.Result;

    public static void Write(Stream stream, Solved solved)
    {
        using var svg = new Markup(stream);
        new SvgPicture(svg, solved).Write();
    }

    /// <summary>The map alone, at the size of half a printed page.</summary>
    public static void WriteMap(Stream stream, Solved solved)
    {
        const double width = 900, height = 560;
        using var svg = new Markup(stream);
        svg.Line($"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="{Fonts}" font-size="13" fill="{Ink}">
            """);
        if (Projection.Of(solved.Instance) is { } map)
            new SvgMap(svg, solved, map).Write(new Box(1, 1, width - 1, height - 1), map.FocusOn(solved.Result));
        svg.Line($"</svg>");
    }

    public static string Cut(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 1]) ? most - 1 : most)] + "…";

    private void Write()
    {
        var map = Projection.Of(solved.Instance);
        string[] reason = [.. (result.Reason ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(20)
            .Select(words => string.Join(' ', words))];
        double top = Head + (result.HasCover ? FiguresHeight : 0) + reason.Length * RowHeight;
        var focus = map?.FocusOn(result) ?? default;
        double mapHeight = map is null ? 0
            : Math.Round(Math.Clamp(Inner * (focus.Width > 0 ? focus.Height / focus.Width : 1), 260, 860));
        double charts = top + mapHeight + (map is null ? 0 : 12), table = charts + solved.Weights.Length * Chart;
        double foot = table + (map is null && result.HasCover ? RowHeight * (Math.Min(result.Count, MostRows) + 3) : 0);
        string[] skipped = [.. SkippedLines()];
        double height = foot + skipped.Length * RowHeight + 12;

        svg.Line($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}"
              font-family="{Fonts}" font-size="13" fill="{Ink}">
            """);
        svg.Line($"""<title>{solved.Title}: {solved.Headline}</title><rect width="{Width}" height="{height}" fill="#fff"/>""");
        svg.Line($"""<text x="{Margin}" y="38" font-size="15" fill="{Muted}">{Cut(solved.Title, 70)}</text>""");
        svg.Line($"""<text x="{Margin}" y="68" font-size="25" font-weight="700">{Cut(solved.Headline, 78)}</text>""");
        WriteFigures();
        foreach (var (index, line) in reason.Index())
            svg.Line($"""<text x="{Margin}" y="{Head + 8 + index * RowHeight}" font-size="15">{line}</text>""");
        if (map is not null)
            new SvgMap(svg, solved, map).Write(new Box(Margin, top, Width - Margin, top + mapHeight), focus);
        foreach (var (index, weight) in solved.Weights.Index())
            WriteChart(weight, charts + index * Chart);
        if (map is null && result.HasCover)
            WriteTable(table + RowHeight);
        foreach (var (index, line) in skipped.Index())
            svg.Line($"""<text x="{Margin}" y="{foot + 16 + index * RowHeight}"><tspan fill="{Alert}">✕ </tspan>{Cut(line, 175)}</text>""");
        svg.Line($"</svg>");
    }

    private IEnumerable<string> SkippedLines()
    {
        foreach (var site in result.Skipped.Take(MostSkipped))
            yield return solved.Describe(site);
        if (result.Skipped.Count > MostSkipped)
            yield return $"And {Words.Count(result.Skipped.Count - MostSkipped, $"more skipped {solved.Noun}")}, which the CSV lists.";
    }

    private void WriteFigures()
    {
        double left = Margin;
        foreach (var (label, text) in solved.Figures)
        {
            string name = Cut(label, 24);
            svg.Line($"""<text x="{left}" y="{Head + 10}" fill="{Muted}">{name}</text>""");
            svg.Line($"""<text x="{left}" y="{Head + 32}" font-size="17" font-weight="600">{text}</text>""");
            left += Math.Max(7 * name.Length, 10 * text.Length) + 36;
        }
    }

    /// <summary>
    /// A bar for each part inside the outline of its bound, heaviest first. With more parts than pixels, a sample of
    /// them.
    /// </summary>
    private void WriteChart(string weight, double top)
    {
        var parts = result.Parts;
        int[] order = [.. Enumerable.Range(0, parts.Count).OrderByDescending(part => parts[part].Weights[solved.Weights[0]])];
        double[] loads = [.. parts.Select(part => part.Weights[weight])],
            bounds = [.. parts.Select(part => part.Bounds.GetValueOrDefault(weight, -1))];
        string detail = $"loads {Words.Figure(loads.Min())} to {solved.Amount(weight, loads.Max())}, heaviest first"
            + (bounds[0] < 0 ? ""
            : $" · bound{(bounds.Min() < bounds.Max() ? $"s {Words.Figure(bounds.Min())} to" : "")} {solved.Amount(weight, bounds.Max())}");
        svg.Line(
            $"""<text x="{Margin}" y="{top + 22}"><tspan font-weight="700">{weight}</tspan><tspan dx="10" fill="{Muted}">{detail}</tspan></text>""");

        int count = Math.Min(parts.Count, (int)Inner);
        double pitch = Math.Min(96, Inner / count), gap = pitch < 4 ? 0 : Math.Min(10, pitch / 5), floor = top + 34 + Bars;
        double scale = Math.Max(loads.Max(), bounds.Max()) is > 0 and double most ? Bars / most : 0;
        svg.Line($"""<g font-size="11" text-anchor="middle" shape-rendering="{(gap > 0 ? "auto" : "crispEdges")}">""");
        for (int place = 0; place < count; place++)
        {
            int part = order[(long)place * parts.Count / count];
            double x = Margin + place * pitch;
            if (bounds[part] >= 0)
            {
                Rect(x, floor - scale * bounds[part], pitch - gap, scale * bounds[part], Faint);
                Rect(x, floor - scale * bounds[part] - 1.5, place + 1 < count ? pitch : pitch - gap, 1.5, Ink);
            }
            Rect(x, floor - scale * loads[part], pitch - gap, scale * loads[part],
                Colouring.Palette[gap > 0 ? solved.Colours[part] : 0]);
            if (pitch >= 18)
                svg.Line($"""<text x="{x + (pitch - gap) / 2:0.#}" y="{floor + 15}">{solved.NumberOf(part)}</text>""");
        }
        svg.Line($"</g>");
    }

    private void Rect(double x, double y, double width, double height, string colour) =>
        svg.Line($"""<rect x="{x:0.##}" y="{y:0.##}" width="{width:0.##}" height="{height:0.##}" fill="{colour}"/>""");

    private void WriteTable(double top)
    {
        string[] weights = [Problem.Sites, .. solved.Weights.Except([Problem.Sites]).Take(3)];
        WriteRow(top, Muted, result.Shape.Name(), weights, "ids");
        foreach (var (index, part) in result.Parts.Take(MostRows).Index())
        {
            double y = top + (index + 1) * RowHeight;
            Rect(Margin, y - 10, 11, 11, Colouring.Palette[solved.Colours[index]]);
            WriteRow(y, Ink, Words.Figure(solved.NumberOf(index)), [.. weights.Select(weight => solved.Load(part, weight))],
                (solved.HasSeveralDepots ? $"from {solved.Instance.Ids[solved.DepotOf(part)]}: " : "")
                + string.Join(", ", part.Sites.Take(60).Select(site => solved.Instance.Ids[site])));
        }
        if (result.Count > MostRows)
            svg.Line(
                $"""<text x="{Margin}" y="{top + (MostRows + 1) * RowHeight}" fill="{Muted}">and {result.Count - MostRows:N0} more</text>""");
    }

    private void WriteRow(double y, string colour, string number, string[] loads, string ids)
    {
        const double Column = 160;
        double last = Margin + 130 + Column * (loads.Length - 1);
        svg.Write($"""<g fill="{colour}"><text x="{Margin + 18}" y="{y}">{number}</text>""");
        foreach (var (index, load) in loads.Index())
            svg.Write($"""<text x="{Margin + 130 + Column * index}" y="{y}" text-anchor="end">{Cut(load, 22)}</text>""");
        svg.Line($"""<text x="{last + 30}" y="{y}" fill="{Muted}">{Cut(ids, (int)((Width - Margin - last - 30) / 7.5))}</text></g>""");
        Rect(Margin, y + 7, Inner, 0.75, Faint);
    }
}
