namespace Coppice.Solvers.Exact;

/// <summary>
/// Finds the lightest part of one shape for a set of own sites, which is a bit mask as <see cref="NodeSets.OfSite"/> makes it. Its
/// costs are those of the edges, without any that <see cref="Problems.Weight.AtSites"/> counts already.
/// </summary>
internal interface IPartSearch
{
    /// <summary>The least that a part with these own sites can cost in one column.</summary>
    double Least(int column, int own);

    /// <summary>The lightest part within a cap on each column, and its cost in the first; or null.</summary>
    (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps);
}
