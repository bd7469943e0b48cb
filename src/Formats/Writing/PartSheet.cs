using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Writing;

/// <summary>One line of a <see cref="PartSheet"/>.</summary>
/// <param name="Site">Its position in the instance.</param>
/// <param name="Order">From 1; null for a tour's way home.</param>
/// <param name="Cells">The input's own columns.</param>
/// <param name="Totals">By weight: travel and service up to the arrival; or a column's sum, with this site's.</param>
internal sealed record SheetRow(int Site, int? Order, string Id, string[] Cells, double Leg, double[] Totals);

/// <summary>A part's sites in order, with the input's own columns and running totals, as a crew would read them.</summary>
internal sealed class PartSheet
{
    private readonly Solved solved;
    private readonly Model model;
    private readonly SiteColumn[] columns;
    private readonly Weight[] weights;

    /// <param name="model">The problem that was solved.</param>
    public PartSheet(Solved solved, Model model, int index)
    {
        this.solved = solved;
        this.model = model;
        Part = solved.Result.Parts[index];
        Number = solved.NumberOf(index);
        columns = [.. solved.Instance.SiteColumns.Where(column => Tells(column) && Part.Sites.Any(site => column.Values.Utf8(site).Length > 0))];
        weights = [.. model.Weights.Where(weight => !weight.CountsSites)];

        bool Tells(SiteColumn column) => !column.Values.Packed.SequenceEqual(solved.SiteIds.Packed) && !solved.Instance.Weights.Contains(column.Name)
            && !ColumnNames.WordsOf(column.Name).Intersect([.. ColumnNames.Latitude, .. ColumnNames.Longitude, .. ColumnNames.X, .. ColumnNames.Y])
                .Any();
    }

    public Part Part { get; }

    public int Number { get; }

    public IEnumerable<string> Columns => columns.Select(column => column.Name);

    /// <summary>The unit of a leg, which is weighed in the problem's travel; or nothing.</summary>
    public string LegUnit => Quantity.Symbol(model.Travel.Unit);

    /// <summary>"distance, km".</summary>
    public IEnumerable<string> Totals => weights.Select(weight => $"{weight.Name}, {Quantity.Symbol(weight.Unit)}".TrimEnd(' ', ','));

    public IEnumerable<SheetRow> Rows()
    {
        double[] totals = new double[weights.Length];
        foreach (var (index, leg) in LegsOfPart().Index())
        {
            bool isStop = index < Part.Sites.Length, isBefore = model.Shape.IsRoute() && isStop;
            for (int at = 0; at < totals.Length; at++)
                totals[at] += Travel(weights[at], leg) + (isStop ? weights[at].At(leg.Site) : 0);
            yield return new SheetRow(
                leg.Site, isStop ? index + 1 : null, solved.Instance.Ids[leg.Site],
                Array.ConvertAll(columns, column => leg.Site < column.Values.Count && isStop ? column.Values[leg.Site] : ""),
                Travel(model.Travel, leg),
                [.. weights.Select((weight, at) => totals[at] - (isBefore && weight.IsOnEdges ? weight.At(leg.Site) : 0))]);
        }
    }

    /// <summary>In the order of the part's sites, and then a tour's way home.</summary>
    private IEnumerable<Leg> LegsOfPart()
    {
        bool closes = model.Shape == Shape.Tour && !Part.Edges.IsEmpty;
        if (solved.Streets is { } streets)
        {
            return model.Shape.IsRoute()
                ? Legs.OfStreets(Part, streets.Serves(Part), closes)
                : Part.Sites.Select(site => new Leg(site, -1, [], []));
        }
        if (model.Shape.IsRoute())
            return Legs.OfWalk(Part, solved.DepotOf(Part), closes);
        var bySite = Legs.OfTree(Part, solved.DepotOf(Part)).ToDictionary(leg => leg.Site);
        return Part.Sites.Select(site => bySite.GetValueOrDefault(site, new Leg(site, -1, [], [])));
    }

    private double Travel(Weight weight, Leg leg) =>
        !weight.IsOnEdges ? 0
        : model.Streets is { } streets ? weight.Factor * leg.EdgeIds.Sum(id => streets.Length(weight.Column, streets.Find(id)))
        : (weight with { AtSites = null }).Of(new Part(Array.Empty<int>(), [.. leg.Edges]) { EdgeIds = leg.EdgeIds });
}
