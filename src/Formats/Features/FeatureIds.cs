using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Features;

/// <summary>Where a format's features get their ids when <c>--id-column</c> does not say.</summary>
/// <param name="Properties">The properties to try, by <see cref="ColumnNames.Key"/>. The first with no blank or repeat is taken.</param>
/// <param name="Otherwise">In words, what the ids given to <see cref="FeatureSites.EndFeature"/> are.</param>
internal sealed record FeatureIds(string[] Properties, string Otherwise)
{
    public static FeatureIds Usual { get; } = new(["id", "name"], "positions from 1");

    /// <param name="own">The ids that the reader gave.</param>
    public TextColumn Choose(Input input, SiteColumn[] columns, TextColumn own, Func<int, long> lineOf)
    {
        if (input.Use(o => o with { IdColumn = null }).IdColumn is { } wanted)
            return Asked(input, columns, wanted, lineOf);
        string? objection = null;
        foreach (string key in Properties)
        {
            if (Named(columns, key) is not { Values.Packed.IsEmpty: false } column)
                continue;
            if (input.WhyNotIds(column.Values, lineOf) is not { } reason)
            {
                input.Note("Ids", column.Name);
                return column.Values;
            }
            objection ??= $"{Cell.Quote(column.Name)} {reason}";
        }
        input.RequireDistinct(own, lineOf);
        input.Note("Ids", Otherwise);
        if (objection is not null)
            input.Warnings.Add($"The ids are {Otherwise}, because {objection}.");
        else if (Named(columns, "id") is { Values.Packed.IsEmpty: false } unused && !unused.Values.SequenceEqual(own))
            input.Warnings.Add(
                $"The ids are {Otherwise}, and differ from the property {Cell.Quote(unused.Name)}; "
                + $"to use that, give --id-column {Words.OneLine(unused.Name)}.");
        return own;
    }

    private static SiteColumn? Named(SiteColumn[] columns, string key) => Array.Find(columns, column => ColumnNames.Key(column.Name) == key);

    private static TextColumn Asked(Input input, SiteColumn[] columns, string wanted, Func<int, long> lineOf)
    {
        var ids = Array.Find(columns, column => column.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))?.Values
            ?? throw input.Error($"No feature has the property {Cell.Quote(wanted)}, which --id-column names.");
        if (ids.IndexOf("") is >= 0 and int blank)
            throw input.Error(lineOf(blank), $"Site {blank + 1} has a blank id.");
        input.RequireDistinct(ids, lineOf);
        input.Note("Ids", wanted);
        return ids;
    }
}
