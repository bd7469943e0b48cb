using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>A region's sites arranged in parts of one shape, and the moves that rearrange them. It keeps the ledger up to date.</summary>
internal abstract class SolutionState<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    public abstract int PartOf(int site);

    /// <summary>Appends a part's sites to a list.</summary>
    public abstract void AddSites(int part, List<int> sites);

    /// <summary>Tries one random move at each site, and takes those that add less than a random share of the site's temperature.</summary>
    /// <param name="warmth">By site: the factor on the temperature there.</param>
    public abstract void Sweep(ReadOnlySpan<int> sites, double temperature, float[] warmth, ref SplitMix64 random);

    /// <summary>Hands all of a part's sites to other parts, whatever that overloads, and closes it.</summary>
    public abstract void Dissolve(int part);

    /// <summary>Cuts a part in two where that is charged least. Returns false for a part of one site.</summary>
    public abstract bool Split(int part);

    /// <summary>Writes the arrangement down in a form of its own, of at most two numbers a site.</summary>
    public abstract void Save(List<int> saved);

    /// <summary>Goes back to a saved arrangement, with a fresh account for each part, which has no ceiling or price yet.</summary>
    public abstract void Restore(List<int> saved);

    /// <summary>The parts, made of links between the instance's sites.</summary>
    public abstract List<Part> Parts();
}
