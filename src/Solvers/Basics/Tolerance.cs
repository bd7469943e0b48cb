namespace Coppice.Solvers;

/// <summary>
/// The one tolerance: a sum within a factor of <see cref="Factor"/> of its bound counts as within it, and the verifier applies exactly that.
/// </summary>
/// <remarks>
/// Adding the same numbers in another order changes a sum's last digits, so code that does not add as the verifier does steps a
/// hundredth of the tolerance to the safe side. A cover is built within <see cref="Cautious"/>, so that the verifier accepts it;
/// a proof allows <see cref="Generous"/>, so that it rules out no cover that the verifier would accept.
/// </remarks>
internal static class Tolerance
{
    public const double Factor = 1 + 1e-9;
    public const double Cautious = Factor - Rounding;
    public const double Generous = Factor + Rounding;

    private const double Rounding = 1e-11;
}
