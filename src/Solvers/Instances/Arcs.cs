using System.Globalization;

namespace Coppice.Solvers.Instances;

/// <summary>A network's arcs as its input lists them, with loops, parallels and both directions.</summary>
/// <param name="Weights">For each weight, its value on each arc.</param>
internal sealed record Arcs(int[] From, int[] To, double[][] Weights)
{
    public int Count => From.Length;

    /// <summary>Null where each arc is known by its number from 1.</summary>
    public TextColumn? Ids { get; init; }

    /// <summary>The input's other columns, with a cell for each arc.</summary>
    public IReadOnlyList<SiteColumn> Columns { get; init; } = [];

    /// <summary>Null where every arc is drawn straight.</summary>
    public Bends? Bends { get; init; }

    /// <summary>Whether they are OpenStreetMap's data, whose licence asks for a credit wherever they are shown.</summary>
    public bool AreFromOpenStreetMap { get; init; }

    /// <summary>Whether the input itself says that every arc goes both ways, so that even a directed problem may use it so.</summary>
    public bool AreTwoWay { get; init; }

    /// <summary>Whether one of some arcs between the same two nodes goes the other way, with the same weights.</summary>
    public bool HasTwin(int arc, int[] among) =>
        Array.Exists(among, other => From[other] != From[arc] && Array.TrueForAll(Weights, values => values[other] == values[arc]));

    /// <summary>Whether one of the first arcs has a reverse. A list with none names each road once, so none is one-way.</summary>
    public bool ListsDirections()
    {
        HashSet<long> reversed = [];
        for (int arc = 0; arc < Count; arc++)
        {
            if (reversed.Contains((long)From[arc] * InstanceLimits.Sites + To[arc]))
                return true;
            if (arc < 4096 && From[arc] != To[arc])
                reversed.Add((long)To[arc] * InstanceLimits.Sites + From[arc]);
        }
        return false;
    }

    public string IdOf(int arc) => Ids?[arc] ?? (arc + 1).ToString(CultureInfo.InvariantCulture);
}
