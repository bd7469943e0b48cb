using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>One of the sums that a part is judged by: a weight on its edges, plus an amount at each of its own sites.</summary>
/// <param name="Column">The instance's weight that edges pay; <see cref="NoColumn"/> where they pay nothing.</param>
/// <param name="Factor">What that weight is multiplied by: one, or one over the speed.</param>
internal sealed record Weight(Instance Instance, string Name, Unit Unit, int Column, double Factor = 1)
{
    public const int NoColumn = -1;

    /// <summary>Infinite where the problem sets none. A fleet's bounds are not in it.</summary>
    public double Bound { get; init; } = double.PositiveInfinity;

    /// <summary>By node: a site's service, its demand, or one for <c>sites</c>; zero at other nodes. Null where sites add nothing.</summary>
    public double[]? AtSites { get; init; }

    /// <summary>For a weight on edges, where those are the sites. A street's own length is then part of its <see cref="AtSites"/>.</summary>
    public Streets? Streets { get; init; }

    /// <summary>The largest sum that an algorithm may give a part.</summary>
    public double Limit => Bound * Tolerance.Cautious;

    public bool IsBounded => double.IsFinite(Bound);

    public bool IsOnEdges => Column != NoColumn;

    public bool CountsSites => Name == Problem.Sites;

    /// <summary>Whether it is a column of the sites with a limit. Unlike a bound, a capacity holds even where any one bound is enough.</summary>
    public bool IsCapacity => IsBounded && !IsOnEdges && !CountsSites;

    /// <summary>What the edge from one node to another adds: infinite where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int a, int b) => Column == NoColumn || a == b ? 0 : Factor * Instance.Weigh(Column, a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int site) => AtSites is null ? 0 : AtSites[site];

    /// <summary>The share of the bound that an amount takes, with 0/0 as 0.</summary>
    public double Share(double amount) => amount == 0 ? 0 : amount / Bound;

    public double Of(Part part)
    {
        double sum = 0;
        if (Streets is not null)
        {
            sum = Math.Max(0, Factor * (LengthOf(part.Streets) - LengthOf(part.Sites.AsSpan())));
        }
        else if (IsOnEdges && part.EdgeIds.Count > 0)
        {
            foreach (var ((from, to), id) in part.Edges.Zip(part.EdgeIds))
                sum += Factor * ((NetworkInstance)Instance).Choices.Named(from, to, id)!.Weights[Column];
        }
        else if (IsOnEdges)
        {
            Instance.Prefetch(part.Sites.AsSpan());
            foreach (var (from, to) in part.Edges)
                sum += Of(from, to);
        }
        if (AtSites is not null)
        {
            foreach (int site in part.Sites)
                sum += AtSites[site];
        }
        return sum;
    }

    /// <summary>A quantity in this weight's own unit.</summary>
    /// <param name="option">The JSON name of the option that gave it.</param>
    /// <exception cref="InputException">It is negative, too large, or in a unit that measures something else.</exception>
    public double Convert(Quantity quantity, string option)
    {
        if (quantity.Value is not (>= 0 and <= InstanceLimits.Magnitude))
            throw InputException.Refuse(option, $"{quantity} cannot be used for '{Name}': give a finite number that is not negative.");
        return quantity.In(Unit) ?? throw InputException.Refuse(option, Unit == Unit.None
            ? $"{quantity} has a unit, but the input does not say what unit '{Name}' is in: give a plain number{(IsOnEdges ? ", or --unit" : "")}."
            : $"{quantity} cannot be used for '{Name}', which is in {Quantity.Symbol(Unit)}.");
    }

    private double LengthOf(ReadOnlySpan<int> streets)
    {
        double sum = 0;
        foreach (int street in streets)
            sum += street == Streets.None ? double.PositiveInfinity : Streets!.Length(Column, street);
        return sum;
    }
}
