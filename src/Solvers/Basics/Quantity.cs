using System.Globalization;

namespace Coppice.Solvers;

/// <summary>A number, with or without a unit: <c>500</c>, <c>12km</c>, <c>20min</c>.</summary>
/// <param name="Value">The number.</param>
/// <param name="Unit">Its unit; by default that of the weight it is for.</param>
public readonly record struct Quantity(double Value, Unit Unit = Unit.None)
{
    /// <summary>By <see cref="Solvers.Unit"/>: the symbol, what it measures, and its size in metres and seconds.</summary>
    private static readonly (string Symbol, char Kind, double Size)[] Units =
    [
        ("", ' ', 1), ("km", 'd', 1000), ("m", 'd', 1), ("mi", 'd', 1609.344), ("h", 't', 3600), ("min", 't', 60), ("s", 't', 1),
        ("km/h", 'v', 1000 / 3600.0), ("mph", 'v', 1609.344 / 3600), ("m/s", 'v', 1),
    ];

    /// <summary>A plain number.</summary>
    public static implicit operator Quantity(double value) => new(value);

    /// <summary>Reads a finite number with a decimal point, followed by a unit's symbol or by nothing.</summary>
    public static bool TryParse(string text, out Quantity quantity)
    {
        var trimmed = text.AsSpan().Trim();
        for (int unit = 0; unit < Units.Length; unit++)
        {
            string symbol = Units[unit].Symbol;
            if (trimmed.EndsWith(symbol, StringComparison.OrdinalIgnoreCase)
                && double.TryParse(trimmed[..^symbol.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && double.IsFinite(value))
            {
                quantity = new Quantity(value, (Unit)unit);
                return true;
            }
        }
        quantity = default;
        return false;
    }

    /// <summary>The text that <see cref="TryParse"/> reads back.</summary>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture) + Symbol(Unit);

    internal static string Symbol(Unit unit) => Units[(int)unit].Symbol;

    /// <summary>The value in another unit, or null where the two measure different things.</summary>
    internal double? In(Unit unit)
    {
        var (from, to) = (Units[(int)Unit], Units[(int)unit]);
        return Unit == Unit.None || Unit == unit ? Value : from.Kind == to.Kind ? Value * from.Size / to.Size : null;
    }
}
