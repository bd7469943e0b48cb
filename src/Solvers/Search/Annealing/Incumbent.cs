using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>The best arrangement that an annealer has passed through.</summary>
internal sealed class Incumbent<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly Annealer<TLoad> annealer;
    private readonly int? parts;
    private readonly List<int> saved = [];

    /// <param name="parts">The number of parts whose heaviest is to be light; null where the parts are to be few.</param>
    public Incumbent(Annealer<TLoad> annealer, int? parts)
    {
        (this.annealer, this.parts) = (annealer, parts);
        ObjectiveValue = ObjectiveValue.Worst;
        Offer();
    }

    public ObjectiveValue ObjectiveValue { get; private set; }

    /// <summary>Keeps the annealer's present arrangement if it is better.</summary>
    public void Offer()
    {
        var (heaviest, total) = (0.0, 0.0);
        foreach (ref readonly var account in annealer.CostEvaluator.Accounts)
            (heaviest, total) = (Math.Max(heaviest, account.Load.Main), total + account.Load.Main);
        var value = ObjectiveValue.Of(annealer.Overload(overAim: parts is null), annealer.PartCount, heaviest, total, parts);
        if (!value.Beats(ObjectiveValue))
            return;
        ObjectiveValue = value;
        annealer.SolutionState.Save(saved);
    }

    public void Restore(double price)
    {
        annealer.SolutionState.Restore(saved);
        annealer.SetPrices(price);
    }
}
