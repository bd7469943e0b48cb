using System.Collections.Concurrent;
using Coppice.Contracts.Messages;
using MassTransit;

namespace Coppice.Worker.Running;

/// <summary>The messages that are being handled, including those whose channel to the broker has closed.</summary>
internal sealed class RunningMessages(MessageHandler handler, IHostApplicationLifetime lifetime)
{
    private readonly ConcurrentDictionary<Task, bool> running = [];

    public Task Start(RunTasks message, bool express)
    {
        var work = handler.RunAsync(message, express, lifetime.ApplicationStopping);
        running[work] = true;
        work.ContinueWith(ended => running.TryRemove(ended, out _), TaskScheduler.Default);
        return work;
    }

    public Task WhenAllEnded() => Task.WhenAll(running.Keys);
}

/// <summary>The message is acknowledged when this returns, which is after its tasks' outcomes are stored.</summary>
internal sealed class TaskConsumer(RunningMessages messages, bool express) : IConsumer<RunTasks>
{
    /// <summary>
    /// MassTransit cancels the context when the channel is lost, and opens a new one only after every consumer has returned. So this
    /// returns then, and the work, which needs only the database, goes on without it.
    /// </summary>
    public async Task Consume(ConsumeContext<RunTasks> context)
    {
        try
        {
            await messages.Start(context.Message, express).WaitAsync(context.CancellationToken);
        }
        catch (OperationCanceledException) when (context.CancellationToken.IsCancellationRequested)
        {
            // The broker delivers the message again, and that copy claims nothing.
        }
    }
}
