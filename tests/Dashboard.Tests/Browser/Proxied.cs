using Coppice.Testing.Processes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Yarp.ReverseProxy.Transforms;

namespace Coppice.Dashboard.Tests.Browser;

/// <summary>
/// <c>coppice serve</c> with keys, under a path. Two reverse proxies on loopback offer it: one strips the path, and one passes it on.
/// Each answers 404 to anything outside the path.
/// </summary>
public sealed class Proxied : Laptop
{
    public const string Prefix = "/tools/coppice";

    private readonly List<WebApplication> proxies = [];

    public Proxied()
        : base(("Coppice__PathBase", Prefix), ("Coppice__ApiKeys__0", Replicas.Key), ("Coppice__ReadOnlyKeys__0", Replicas.ReadOnlyKey))
    {
    }

    internal Uri Stripping { get; private set; } = null!;

    internal Uri Keeping { get; private set; } = null!;

    internal override Uri Home => Stripping;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Stripping = await StartProxyAsync(strips: true);
        Keeping = await StartProxyAsync(strips: false);
    }

    public override async ValueTask DisposeAsync()
    {
        foreach (var proxy in proxies)
            await proxy.DisposeAsync();
        await base.DisposeAsync();
    }

    private async Task<Uri> StartProxyAsync(bool strips)
    {
        string address = $"http://127.0.0.1:{Ports.Free()}";
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls(address);
        builder.Services.AddHttpForwarder();
        var proxy = builder.Build();
        proxies.Add(proxy);
        proxy.MapForwarder($"{Prefix}/{{**rest}}", Scheduler.Url.ToString(), transforms =>
        {
            if (strips)
                transforms.AddPathRemovePrefix(Prefix);
        });
        await proxy.StartAsync();
        return new Uri($"{address}{Prefix}/");
    }
}
