namespace Coppice.Solvers;

/// <summary>An instance, problem or file that cannot be used. The message is one line for the user, and names the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error from the line that the user will read.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    /// <summary>The option at fault by its JSON name (<c>bounds</c>, <c>depot</c>), where there is one.</summary>
    public string? Option { get; init; }

    /// <param name="option">Its JSON name.</param>
    internal static InputException Refuse(string option, string message) => new(message) { Option = option };
}
