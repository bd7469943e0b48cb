namespace Coppice.Testing.Faults;

public enum Fault
{
    /// <summary>kill -9 of a worker that holds a task.</summary>
    KillWorker,

    /// <summary>kill -9 of a scheduler that has inserted a batch's jobs but not yet their tasks.</summary>
    KillScheduler,

    /// <summary>kill -9 of RabbitMQ with tasks in flight; another batch is submitted while it is down.</summary>
    KillRabbitMq,

    /// <summary>kill -9 of PostgreSQL with tasks in flight.</summary>
    KillPostgres,

    /// <summary>The queue is purged of at least one message.</summary>
    PurgeQueue,

    /// <summary>Every message is delivered twice, until a batch has ended.</summary>
    DeliverTwice,

    /// <summary>A worker that holds a task is frozen until the task is taken from it, and then resumed.</summary>
    FreezeWorker,

    /// <summary>The primary turns read-only and stays up, and its standby is promoted.</summary>
    ReadOnlyFailover,

    /// <summary>The primary falls silent, and its standby is promoted.</summary>
    SilentFailover,

    /// <summary>Every connection to the database falls silent for good, while new ones work.</summary>
    SilenceDatabase,

    /// <summary>A scheduler cannot reach the database, until the other has run part of a batch.</summary>
    CutSchedulerFromDatabase,

    /// <summary>A worker that holds a task cannot reach the database, until the task is taken from it.</summary>
    CutWorkerFromDatabase,

    /// <summary>A scheduler cannot reach the broker, until the other has run part of a batch.</summary>
    CutSchedulerFromBroker,

    /// <summary>A worker cannot reach the broker, until the other has run part of a batch.</summary>
    CutWorkerFromBroker,

    /// <summary>The disk under the database's tables is full, until the API has said so.</summary>
    FullDisk,

    /// <summary>A worker of release 1.0.0 runs beside ours, while these and the schedulers are stopped and started in turn.</summary>
    RollingUpgrade,
}
