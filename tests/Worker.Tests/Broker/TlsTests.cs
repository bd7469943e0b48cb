using System.Security.Authentication;
using Coppice.Cli.Servers;
using Coppice.Persistence;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Coppice.Worker.Tests.Broker;

[Collection<OnBroker>]
public sealed class TlsTests(TlsBroker broker)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task It_connects_by_TLS_1_3_to_a_broker_whose_authority_is_the_cacertfile() =>
        Assert.Null(await ConnectAsync("authority.pem", "broker.test"));

    [Theory, InlineData("stranger.pem", "broker.test"), InlineData("authority.pem", "other.test"), InlineData(null, "broker.test")]
    public async Task It_refuses_a_broker_of_another_authority_or_name(string? authority, string name) =>
        Assert.IsType<AuthenticationException>((await ConnectAsync(authority, name))?.GetBaseException());

    [Theory, InlineData("missing.pem"), InlineData("client.key")]
    public void A_cacertfile_that_holds_no_certificate_is_refused_at_start_up(string file)
    {
        var error = Assert.Throws<SetupException>(() => BrokerTls.Check(UriOf(file, "broker.test")));

        Assert.StartsWith(
            $"The cacertfile of ConnectionStrings__RabbitMq, {broker.Files[file]}, cannot be read", error.Message, StringComparison.Ordinal);
    }

    private Uri UriOf(string? authority, string name) => new UriBuilder(broker.Server.Uri)
    {
        Scheme = "amqps",
        Port = broker.TlsPort,
        Query = $"server_name_indication={name}&certfile={broker.Files["client.pem"]}&keyfile={broker.Files["client.key"]}"
            + (authority is null ? "" : $"&cacertfile={broker.Files[authority]}"),
    }.Uri;

    /// <returns>Why the first connection failed, which MassTransit only logs; null if it was made.</returns>
    private async Task<Exception?> ConnectAsync(string? authority, string name)
    {
        using var log = new FirstError();
        await using var services = new ServiceCollection().AddLogging(logging => logging.AddProvider(log))
            .AddBus(UriOf(authority, name), works: false).BuildServiceProvider();
        var bus = services.GetRequiredService<IBusControl>();
        using var giveUp = new CancellationTokenSource(Wait.Limit);
        var started = bus.StartAsync(giveUp.Token);
        if (await Task.WhenAny(started, log.Error) == started)
        {
            await started;
            await bus.StopAsync(Token);
            return null;
        }
        await giveUp.CancelAsync();
        return await log.Error;
    }

    private sealed class FirstError : ILoggerProvider, ILogger
    {
        private readonly TaskCompletionSource<Exception> first = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<Exception> Error => first.Task;

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (exception is not null)
                first.TrySetResult(exception);
        }

        public void Dispose()
        {
        }
    }
}
