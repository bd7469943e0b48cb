using System.Xml.Linq;
using Coppice.Formats.Maps;
using Coppice.Formats.Writing;

namespace Coppice.Formats.Tests.Pictures;

public class PictureTests
{
    [Fact]
    public void No_site_has_the_colour_of_its_nearest_neighbour_in_another_part()
    {
        var instance = Scatter(2000);
        var solved = new Solved(Solve(instance, Bounded(250)), instance, "");
        var owners = solved.Result.Parts.SelectMany((part, index) => part.Sites.Select(site => (site, index))).ToDictionary();
        var borders = owners.Keys
            .Select(site => (Own: owners[site],
                Other: owners[owners.Keys.Where(other => other != site).MinBy(other => instance.Weigh(0, site, other))]))
            .Where(pair => pair.Own != pair.Other).ToList();
        Assert.True(solved.Result.Count > 5 * Colouring.Palette.Count && borders.Count > 50);
        Assert.DoesNotContain(borders, pair => solved.Colours[pair.Own] == solved.Colours[pair.Other]);
    }

    [Fact]
    public void Sites_across_the_date_line_are_drawn_side_by_side() =>
        Assert.Equal(0.2, Projection.Of(Read("lat,lon\n-17,179.9\n-17,-179.9"))!.Extent.Width, 1e-9);

    [Fact]
    public void A_few_far_sites_go_to_an_inset()
    {
        var near = Scatter(400).Layout!;
        var instance = Instance.FromPoints([.. near.X.Zip(near.Y), (9000, 5000)]);
        Assert.InRange(Projection.Of(instance)!.Focus.Width, 900, 1000);
        Assert.Contains(
            "1 far site in the inset only", Write(Solve(instance, Bounded(2000)), instance, "svg"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("id,x,y\n<b>&\u0001,1,1")]
    [InlineData("id,x,y\na,1,1\nb,1,1")]
    [InlineData("id,x,y\na,0,0\nb,0,1e-300\nc,0,1e90")]
    [InlineData("id,lat,lon\na,90,0\nb,-90,180\nc,0,-179")]
    [InlineData("from,to,<w>\n<b>&\uFFFF,c,1")]
    public void An_SVG_is_well_formed_and_finite_for_any_sites_and_names(string csv)
    {
        var instance = Read(csv);
        string svg = Write(Solve(instance, Bounded(30_000)), instance, "svg", "<script>\"");
        Assert.StartsWith("<script>\":", XDocument.Parse(svg).Root!.Elements().First().Value, StringComparison.Ordinal);
        Assert.DoesNotMatch("NaN|Infinity|∞", svg);
    }

    [Fact]
    public void With_no_coordinates_an_SVG_has_the_loads_and_a_table()
    {
        var instance = Read("from,to,distance\na,b,4\nc,d,1");
        string[] texts = [.. XDocument.Parse(Write(Solve(instance, Bounded(5)), instance, "svg")).Descendants()
            .Select(element => element.Value)];
        Assert.Contains("4 of 5", texts);
        Assert.Contains("c, d", texts);
        Assert.Contains(texts, text => text.StartsWith("loads 1 to 4", StringComparison.Ordinal));
    }
}
