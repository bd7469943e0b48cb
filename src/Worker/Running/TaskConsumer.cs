using Coppice.Contracts.Messages;
using MassTransit;

namespace Coppice.Worker.Running;

/// <summary>The message is acknowledged when this returns, which is after its tasks' outcomes are stored.</summary>
internal sealed class TaskConsumer(MessageHandler runner, IHostApplicationLifetime lifetime, bool express) : IConsumer<RunTasks>
{
    /// <summary>
    /// Losing the broker does not stop the work, which needs only the database; so the context's own token is not used.
    /// </summary>
    public Task Consume(ConsumeContext<RunTasks> context) => runner.RunAsync(context.Message, express, lifetime.ApplicationStopping);
}
