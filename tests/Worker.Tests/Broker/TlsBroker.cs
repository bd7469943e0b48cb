using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Coppice.Testing.Processes;
using Coppice.Testing.Servers;

namespace Coppice.Worker.Tests.Broker;

/// <summary>RabbitMQ with a second listener that takes only TLS 1.3, and only clients with a certificate from its private authority.</summary>
public sealed class TlsBroker : IAsyncLifetime
{
    internal Scratch Files { get; } = new();

    internal int TlsPort { get; } = Ports.Free();

    internal RabbitServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        using var authority = Issue("authority", null);
        Issue("stranger", null).Dispose();
        Issue("server", authority).Dispose();
        Issue("client", authority).Dispose();
        Server = new RabbitServer($"""
            listeners.ssl.1 = 127.0.0.1:{TlsPort}
            ssl_options.versions.1 = tlsv1.3
            ssl_options.cacertfile = {Files["authority.pem"]}
            ssl_options.certfile = {Files["server.pem"]}
            ssl_options.keyfile = {Files["server.key"]}
            ssl_options.verify = verify_peer
            ssl_options.fail_if_no_peer_cert = true
            """);
        await Server.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Files.Dispose();
    }

    /// <summary>Writes NAME.pem and NAME.key. With no issuer it is an authority; otherwise it is for the host <c>broker.test</c>.</summary>
    private X509Certificate2 Issue(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("broker.test");
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        var certificate = issuer is null
            ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
            : request.Create(issuer, now.AddDays(-1), now.AddDays(1), RandomNumberGenerator.GetBytes(8));
        File.WriteAllText(Files[$"{name}.pem"], certificate.ExportCertificatePem());
        File.WriteAllText(Files[$"{name}.key"], key.ExportPkcs8PrivateKeyPem());
        return certificate;
    }
}

[CollectionDefinition]
public sealed class OnBroker : ICollectionFixture<TlsBroker>;
