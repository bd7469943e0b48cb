using System.Text.Json;
using Coppice.Solvers;

namespace Coppice.Formats.Problems;

/// <summary>How many values an option takes on the command line.</summary>
internal enum Arity
{
    /// <summary>None: it is on when it is given. Its text is then <see cref="ProblemOption.On"/>.</summary>
    Flag,
    Single,
    Repeatable,
}

/// <summary>The kinds of JSON value that an option takes.</summary>
[Flags]
internal enum JsonKinds
{
    Boolean = 1,
    Integer = 2,
    Number = 4,
    String = 8,
    Array = 16,
    Object = 32,

    /// <summary>A number, or a string for one with a unit.</summary>
    Quantity = Number | String,
}

/// <summary>One option of a problem, declared once for the command line, JSON, OpenAPI and the dashboard's form.</summary>
/// <param name="Key">Its name in JSON, in the form, and in <see cref="InputException.Option"/>.</param>
internal sealed record ProblemOption(string Key, JsonKinds Kinds, string Help)
{
    public const string On = "true";

    /// <summary>Its names on the command line, the usual one first; none for an option that is only in JSON.</summary>
    public string[] Flags { get; init; } = [];

    public Arity Arity { get; init; } = Arity.Single;

    /// <summary>What stands for its value in help.</summary>
    public string ValueName { get; init; } = "";

    /// <summary>Whether it says how to solve, and not what is asked.</summary>
    public bool IsAboutSearch { get; init; }

    /// <summary>Sets it from its values as people type them. Null for an option whose value is a file, which the command reads itself.</summary>
    public Func<Problem, string[], Problem>? Parse { get; init; }

    /// <summary>The texts that <see cref="Parse"/> reads back; none where it has its default.</summary>
    public Func<Problem, IEnumerable<string>> Show { get; init; } = _ => [];

    /// <summary>Sets it from JSON. Null where that is a number, a string or a flag's boolean, which <see cref="Parse"/> takes as text.</summary>
    public Func<Problem, JsonElement, Problem>? Read { get; init; }

    /// <summary>Writes its key and value, unless it has its default.</summary>
    public required Action<ProblemWriter, Problem> Write { get; init; }
}
