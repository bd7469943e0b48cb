namespace Coppice.Solvers.Problems;

/// <summary>The phrases from which the reasons for a missing cover or a skipped site are made.</summary>
internal static class ReasonText
{
    private const int MostNamed = 5;

    /// <summary>"'a', 'b' and 'c'".</summary>
    public static string Named(Model model, IEnumerable<int> nodes) =>
        Words.List(nodes.Select(node => $"'{model.Instance.Ids[node]}'"), most: MostNamed);

    /// <summary>"the depot 'yard'", or "any depot".</summary>
    public static string Depots(Model model) => model.Depots.Length == 1 ? $"the depot {Named(model, model.Depots)}" : "any depot";

    /// <summary>" within distance=9 and sites=2", with its leading space; nothing where there is no bound or capacity.</summary>
    public static string Within(Model model)
    {
        string Limits(IEnumerable<Weight> weights, string last) =>
            Words.List(weights.Select(weight => $"{weight.Name}={Amount(weight, weight.Bound)}"), last);
        string[] lists = [Limits(model.Bounded, model.Any ? "or" : "and"), Limits(model.Weights.Where(weight => weight.IsCapacity), "and")];
        return string.Join(" and", lists.Where(list => list.Length > 0).Select(list => $" within {list}"));
    }

    public static string Amount(Weight weight, double value) => Words.Amount(value, weight.Unit);

    /// <summary>Rounded up to five digits or a whole number, so that a bound copied from the message is enough.</summary>
    public static string AtLeast(Weight weight, double value)
    {
        double scale = Math.Pow(10, Math.Clamp(4 - Math.Floor(Math.Log10(value)), 0, 300));
        return "at least " + Amount(weight, Math.Ceiling(value * scale * (1 - 1e-12)) / scale);
    }
}
