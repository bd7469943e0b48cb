using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>Finds the input's columns that a problem names, and reads their cells as amounts.</summary>
internal static class SiteColumns
{
    /// <summary>The column of this very name, or else of this name in other letter case; or null.</summary>
    public static SiteColumn? Find(Instance instance, string name) =>
        instance.SiteColumns.FirstOrDefault(column => column.Name == name)
        ?? instance.SiteColumns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>What there is to choose from, for the end of a refusal.</summary>
    public static string Offer(Instance instance) => instance.SiteColumns.Count > 0
        ? $"the input has {Words.List(instance.SiteColumns.Select(column => column.Name))}."
        : $"the input has no columns for its sites{(instance is PointInstance ? "" : "; --nodes adds them")}.";

    /// <summary>A cell as a quantity that is not negative; or null.</summary>
    public static Quantity? Amount(SiteColumn column, int node)
    {
        string cell = column.Values[node];
        return Quantity.TryParse(column.DecimalComma ? cell.Replace(',', '.') : cell, out var amount) && amount.Value >= 0 ? amount : null;
    }

    /// <summary>The refusal of a cell that is no <see cref="Amount"/>.</summary>
    /// <param name="needs">What the cell should be, such as "service needs a number that is not negative".</param>
    public static InputException BadCell(Instance instance, SiteColumn column, int node, string option, string needs)
    {
        string cell = column.Values[node] is "" ? "nothing" : $"'{column.Values[node]}'";
        return InputException.Refuse(option, $"Site '{instance.Ids[node]}' has {cell} in the column '{column.Name}'; {needs}.");
    }
}
