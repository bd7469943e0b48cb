using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Coppice.Persistence;
using MassTransit;
using Microsoft.AspNetCore.WebUtilities;

namespace Coppice.Cli.Servers;

/// <summary>
/// TLS to the broker, from the query parameters that RabbitMQ gives its URIs: <c>cacertfile</c>, <c>certfile</c>, <c>keyfile</c> and
/// <c>server_name_indication</c>. The broker's certificate and name are always checked.
/// </summary>
internal static class BrokerTls
{
    /// <summary>Fails at start-up, and not at the first connection, where a file cannot be read.</summary>
    /// <exception cref="SetupException">It cannot.</exception>
    public static void Check(Uri? broker)
    {
        if (broker?.Scheme == "amqps")
            For(broker);
    }

    /// <exception cref="SetupException">A file cannot be read.</exception>
    public static Action<IRabbitMqSslConfigurator> For(Uri broker)
    {
        var query = QueryHelpers.ParseQuery(broker.Query);
        string? Parameter(string name) => query.GetValueOrDefault(name).LastOrDefault();
        var authorities = Read("cacertfile", Parameter("cacertfile"), ReadAuthorities);
        var own = Read("certfile", Parameter("certfile"), path => X509Certificate2.CreateFromPemFile(path, Parameter("keyfile")));
        return tls =>
        {
            // MassTransit's default is TLS 1.2 alone. This leaves the choice to the system, which also offers 1.3.
            tls.Protocol = SslProtocols.None;
            tls.ServerName = Parameter("server_name_indication") ?? broker.IdnHost;
            tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors);
            if (own is not null)
                tls.Certificate = own;
            if (authorities is not null)
                tls.CertificateValidationCallback = (_, certificate, sent, errors) => IsTrusted(certificate, sent, errors, authorities);
        };
    }

    private static T? Read<T>(string parameter, string? path, Func<string, T> read)
        where T : class
    {
        try
        {
            return path is null ? null : read(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new SetupException($"The {parameter} of ConnectionStrings__RabbitMq, {path}, cannot be read as PEM: {error.Message}");
        }
    }

    private static X509Certificate2Collection ReadAuthorities(string path)
    {
        X509Certificate2Collection authorities = [];
        authorities.ImportFromPemFile(path);
        return authorities.Count > 0 ? authorities : throw new CryptographicException("It holds no certificate.");
    }

    /// <summary>The given authorities replace the system's. A wrong name is still an error.</summary>
    private static bool IsTrusted(X509Certificate? certificate, X509Chain? sent, SslPolicyErrors errors, X509Certificate2Collection authorities)
    {
        if (certificate is not X509Certificate2 server || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != SslPolicyErrors.None)
            return false;
        using var chain = new X509Chain { ChainPolicy = sent?.ChainPolicy.Clone() ?? new X509ChainPolicy() };
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return chain.Build(server);
    }
}
