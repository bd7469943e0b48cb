using Coppice.Contracts;
using Coppice.Contracts.Messages;
using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Coppice.Persistence.Schema;

/// <summary>The schema. It has no foreign keys, which would cost a look-up for each of a million inserted rows.</summary>
internal abstract class StoreContext(DbContextOptions options) : DbContext(options), IDataProtectionKeyContext
{
    public DbSet<InstanceRow> Instances => Set<InstanceRow>();

    public DbSet<InstancePieceRow> InstancePieces => Set<InstancePieceRow>();

    public DbSet<BatchRow> Batches => Set<BatchRow>();

    public DbSet<ThroughputRow> Throughput => Set<ThroughputRow>();

    public DbSet<JobRow> Jobs => Set<JobRow>();

    public DbSet<ResultRow> Results => Set<ResultRow>();

    public DbSet<ProgressRow> Progress => Set<ProgressRow>();

    public DbSet<TaskRow> Tasks => Set<TaskRow>();

    public DbSet<AttemptRow> Attempts => Set<AttemptRow>();

    public DbSet<WorkerRow> Workers => Set<WorkerRow>();

    public DbSet<ScheduleRow> Schedules => Set<ScheduleRow>();

    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    protected static DbContextOptions<TContext> Configure<TContext>(DbContextOptionsBuilder<TContext> builder)
        where TContext : DbContext => builder.UseSnakeCaseNamingConvention()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options;

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion<TimeConverter>();
        configurationBuilder.Properties<JobState>().HaveConversion<StateConverter<JobState>>();
        configurationBuilder.Properties<TaskState>().HaveConversion<StateConverter<TaskState>>();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<InstancePieceRow>().HasKey(piece => new { piece.InstanceId, piece.Start });
        modelBuilder.Entity<WorkerRow>().Property(worker => worker.Protocol).HasDefaultValue(Protocol.First);

        var batches = modelBuilder.Entity<BatchRow>();
        batches.HasIndex(batch => new { batch.Listed, batch.Id });
        batches.HasIndex(batch => batch.FinishedAt);
        batches.Property(batch => batch.Paused).HasDefaultValue(false);
        modelBuilder.Entity<ScheduleRow>().Property(schedule => schedule.Paused).HasDefaultValue(false);
        modelBuilder.Entity<CountDeltaRow>().ToTable("tallies").HasNoKey().HasIndex(delta => delta.BatchId);
        modelBuilder.Entity<IdempotencyKeyRow>().ToTable("receipts");
        modelBuilder.Entity<ThroughputRow>().HasKey(period => period.At);

        var jobs = modelBuilder.Entity<JobRow>();
        jobs.Property(job => job.Id).ValueGeneratedNever();
        jobs.HasIndex(job => new { job.State, job.Id });
        modelBuilder.Entity<ResultRow>().HasKey(result => result.JobId);
        modelBuilder.Entity<ResultRow>().Property(result => result.JobId).ValueGeneratedNever();
        modelBuilder.Entity<ProgressRow>().HasKey(progress => new { progress.JobId, progress.Task });

        // The three partial indexes hold live tasks only, so the queue's speed does not depend on how much history is stored.
        var tasks = modelBuilder.Entity<TaskRow>();
        tasks.Property(task => task.Group).HasColumnName("lane");
        tasks.Property(task => task.MessageKind).HasColumnName("share");
        tasks.Property(task => task.Protocol).HasDefaultValue(Protocol.First);
        tasks.Property(task => task.CheckedAttempt).HasDefaultValue(0);
        tasks.Property(task => task.StopAttempt).HasDefaultValue(0);
        tasks.HasKey(task => new { task.JobId, task.Number });
        tasks.HasIndex(task => new { task.Group, task.JobId, task.Number }).HasDatabaseName("ix_tasks_pending")
            .HasFilter("state = 'pending'");
        tasks.HasIndex(task => task.MessageKind).HasDatabaseName("ix_tasks_in_flight").HasFilter("state IN ('sent', 'running')");
        tasks.HasIndex(task => task.DueAt).HasDatabaseName("ix_tasks_held").HasFilter("state = 'held'");
        modelBuilder.Entity<AttemptRow>().HasKey(attempt => new { attempt.JobId, attempt.Task, attempt.Attempt });
    }

    private sealed class TimeConverter()
        : ValueConverter<DateTimeOffset, long>(time => Microseconds.Of(time), stored => Microseconds.ToTime(stored));

    private sealed class StateConverter<TState>()
        : ValueConverter<TState, string>(state => state.Text(), text => States.Parse<TState>(text))
        where TState : struct, Enum;
}
