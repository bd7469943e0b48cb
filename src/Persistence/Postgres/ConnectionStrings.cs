using Npgsql;

namespace Coppice.Persistence.Postgres;

internal static class ConnectionStrings
{
    /// <summary>The operator's connection string, with our defaults for what it leaves out.</summary>
    /// <param name="timeoutSeconds">How long a statement may go unanswered before its connection counts as lost.</param>
    /// <exception cref="SetupException">It is malformed.</exception>
    public static string WithDefaults(string given, int poolSize, int timeoutSeconds)
    {
        try
        {
            // The last of a repeated key counts, so these are defaults.
            string defaults = $"Maximum Pool Size={poolSize};Timeout=5;Command Timeout={timeoutSeconds};Cancellation Timeout=1000;"
                + "Application Name=coppice;Tcp Keepalive=true;No Reset On Close=true;Write Buffer Size=65536;GSS Encryption Mode=Disable";
            var settings = new NpgsqlConnectionStringBuilder($"{defaults};{given}");
            // Checking a silent host again would stall every call for the timeout, so the pool checks only when it has no primary.
            if (settings.Host?.Contains(',', StringComparison.Ordinal) == true)
                settings = new($"{defaults};Target Session Attributes=read-write;Host Recheck Seconds=86400;{given}");
            if (!string.IsNullOrEmpty(settings.Host))
                return settings.ConnectionString;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // Its message may quote the password.
        }
        throw new SetupException("ConnectionStrings__Postgres must have the form Host=...;Database=...;Username=...;Password=...");
    }
}
