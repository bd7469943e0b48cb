using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Coppice.Testing.Processes;

namespace Coppice.Testing.Servers;

/// <summary>Stands for the network between a process and one of our servers. A silent connection stays open, and carries nothing.</summary>
internal sealed class LoopbackProxy : IDisposable
{
    private readonly TcpListener listener;
    private readonly ConcurrentDictionary<Link, bool> links = [];
    private readonly int target;
    private volatile bool isCut;

    /// <param name="target">A loopback port.</param>
    public LoopbackProxy(int target)
    {
        this.target = target;
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port { get; } = Ports.Free();

    /// <summary>Silences the connections that there are, as a firewall does that has forgotten them. New ones work.</summary>
    public void Silence()
    {
        foreach (var link in links.Keys)
            link.IsSilent = true;
    }

    /// <summary>Silences new connections too.</summary>
    public void Cut()
    {
        isCut = true;
        Silence();
    }

    /// <summary>New connections work again. The silent ones stay silent.</summary>
    public void Reconnect() => isCut = false;

    /// <summary>New connections work again, and the silent ones are closed.</summary>
    public void Heal()
    {
        Reconnect();
        foreach (var link in links.Keys.Where(link => link.IsSilent))
            Close(link);
    }

    public void Dispose()
    {
        listener.Dispose();
        foreach (var link in links.Keys)
            Close(link);
    }

    private void Close(Link link)
    {
        links.TryRemove(link, out _);
        link.Client.Dispose();
        link.Server.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = CarryAsync(new Link(await listener.AcceptSocketAsync()));
    }

    private async Task CarryAsync(Link link)
    {
        links[link] = true;
        if (isCut)
            link.IsSilent = true;
        if (link.IsSilent)
            return;
        link.Client.NoDelay = true;
        var connecting = link.Server.ConnectAsync(IPAddress.Loopback, target);
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connecting.IsCompletedSuccessfully)
            await Task.WhenAny(CopyAsync(link, link.Client, link.Server), CopyAsync(link, link.Server, link.Client));
        if (!link.IsSilent)
            Close(link);
    }

    private static async Task CopyAsync(Link link, Socket from, Socket to)
    {
        byte[] buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer) is > 0 and var length && !link.IsSilent)
            await to.SendAsync(buffer.AsMemory(0, length));
    }

    private sealed class Link(Socket client)
    {
        public Socket Client => client;

        public Socket Server { get; } = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

        public bool IsSilent { get; set; }
    }
}
