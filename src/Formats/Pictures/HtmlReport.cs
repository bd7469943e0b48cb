using Coppice.Formats.Json;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;
using Coppice.Solvers;

namespace Coppice.Formats.Pictures;

/// <summary>One page that needs no other file and makes no request: figures, map, load chart and a table of the parts.</summary>
internal static class HtmlReport
{
    private const int MostRows = 2000, FewIds = 8, MostIds = 500;

    public static void Write(Stream stream, Solved solved)
    {
        var result = solved.Result;
        using var page = new Markup(stream);
        page.Line($"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{solved.Title}: {solved.Headline}</title>
            """);
        page.Raw($"<style>\n{Drawing.Asset("report.css")}{Drawing.Style}</style>\n");
        page.Line($"<header><div><p>{solved.Title}</p><h1>{solved.Headline}</h1></div><dl>");
        foreach (var (label, text) in solved.Figures)
            page.Line($"<div><dt>{label}</dt><dd>{text}</dd></div>");
        page.Line($"</dl></header><main>");
        if (result.Reason is not null)
            page.Line($"""<p class="reason">{result.Reason}</p>""");
        page.Line($"""<div id="map"></div>""");
        if (result.HasCover)
            page.Line($"""<h2>Loads, heaviest first</h2><div id="loads"></div>""");
        if (result.Skipped.Count > 0)
            WriteSkipped(page, solved);
        if (result.Warnings.Count > 0)
        {
            page.Line($"<h2>Warnings</h2><ul>");
            foreach (string warning in result.Warnings)
                page.Line($"<li>{warning}</li>");
            page.Line($"</ul>");
        }
        if (result.HasCover)
            WriteTable(page, solved);
        page.Write($"</main><footer>Solved by Coppice with {result.Algorithm} in {result.Seconds:0.00} s.");
        if (Tracks.CreditOf(solved.Instance) is { } credit)
            page.Write($""" Roads <a href="{Tracks.OsmCopyright}">{credit}</a>.""");
        page.Line($"</footer>");
        page.Raw("""<script id="drawing" type="application/json">""");
        page.Raw(output => Drawing.Write(output, solved, withSites: true));
        page.Raw($"</script>\n<script>\n{Drawing.Script}{Drawing.Asset("report.js")}</script>\n</html>\n");
    }

    private static void WriteSkipped(Markup page, Solved solved)
    {
        var skipped = solved.Result.Skipped;
        page.Line($"""<h2>{Words.Count(skipped.Count, $"skipped {solved.Noun}")}</h2><ul id="skipped">""");
        foreach (var site in skipped.Take(MostRows))
            page.Line($"<li>{solved.Describe(site)}</li>");
        page.Line($"</ul>");
        if (skipped.Count > MostRows)
            page.Line($"<p>The list ends at {MostRows:N0}; the CSV has them all.</p>");
    }

    private static void WriteTable(Markup page, Solved solved)
    {
        var result = solved.Result;
        string shape = result.Shape.Name();
        string[] weights = [.. solved.Weights.Except([Problem.Sites])];
        page.Write($"""<h2>The {shape}s</h2><div class="scroll"><table id="parts"><thead><tr><th>{shape}""");
        page.Raw($"{(solved.HasSeveralDepots ? "<th>depot" : "")}<th>{solved.Noun}s");
        foreach (string weight in weights.Concat(solved.PassedHeading))
            page.Write($"<th>{weight}");
        page.Line($"<th>{(result.Shape.IsRoute() ? "ids, in travel order" : "ids")}<tbody>");
        foreach (var (index, part) in result.Parts.Take(MostRows).Index())
        {
            string colour = Colouring.Palette[solved.Colours[index]];
            page.Write($"""<tr><td><button type="button"><i style="background:{colour}"></i>{solved.NumberOf(index)}</button>""");
            if (solved.HasSeveralDepots)
                page.Write($"<td>{solved.Instance.Ids[solved.DepotOf(part)]}");
            page.Write($"<td>{solved.Load(part, Problem.Sites)}");
            foreach (string weight in weights)
            {
                page.Write($"<td>{solved.Load(part, weight)}");
                if (part.Bounds.ContainsKey(weight))
                    page.Write($" <small>{100 * solved.Share(part, weight):0}%</small>");
            }
            foreach (string passed in solved.Passed(part))
                page.Write($"<td>{passed}");
            string more = part.Sites.Length > MostIds ? ", …" : "";
            if (part.Sites.Length <= FewIds)
                page.Line($"<td>{Ids(0, FewIds)}");
            else
                page.Line($"<td><details><summary>{Ids(0, FewIds / 2)}, …</summary>{Ids(FewIds / 2, MostIds)}{more}</details>");

            string Ids(int from, int to) => string.Join(", ", part.Sites.Take(from..to).Select(site => solved.Instance.Ids[site]));
        }
        page.Line($"</table></div>");
        if (result.Count > MostRows)
            page.Line($"<p>The table ends at {MostRows:N0} of {result.Count:N0}; the CSV has them all.</p>");
    }
}
