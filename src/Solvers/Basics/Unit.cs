namespace Coppice.Solvers;

/// <summary>The unit of a <see cref="Quantity"/>.</summary>
public enum Unit
{
    /// <summary>Whatever unit the weight itself is in.</summary>
    None = 0,

    /// <summary><c>km</c></summary>
    Kilometres = 1,

    /// <summary><c>m</c></summary>
    Metres = 2,

    /// <summary><c>mi</c></summary>
    Miles = 3,

    /// <summary><c>h</c></summary>
    Hours = 4,

    /// <summary><c>min</c></summary>
    Minutes = 5,

    /// <summary><c>s</c></summary>
    Seconds = 6,

    /// <summary><c>km/h</c></summary>
    KilometresPerHour = 7,

    /// <summary><c>mph</c></summary>
    MilesPerHour = 8,

    /// <summary><c>m/s</c></summary>
    MetresPerSecond = 9,
}
