using System.Reflection;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace Coppice.Persistence.Sessions;

/// <summary>Compares the migrations that a database has had with those that this version has.</summary>
internal static class SchemaVersion
{
    private static readonly Fragment HasHistory = new(
        """SELECT count(to_regclass('"__EFMigrationsHistory"'))""",
        "SELECT count(*) FROM sqlite_master WHERE name = '__EFMigrationsHistory'");

    /// <exception cref="SetupException">The database has had a migration that this version does not know.</exception>
    public static Task<bool> IsCurrentAsync<TContext>(Database database, CancellationToken cancellation) =>
        database.ReadAsync(async session =>
        {
            if (await session.NumberAsync($"{HasHistory}") == 0)
                return false;
            var applied = await session.QueryAsync($"SELECT migration_id FROM \"__EFMigrationsHistory\"", row => row.Text());
            string[] known = [.. typeof(TContext).Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Migration))
                    && type.GetCustomAttribute<DbContextAttribute>()?.ContextType == typeof(TContext))
                .Select(type => type.GetCustomAttribute<MigrationAttribute>()!.Id)];
            return applied.Except(known).Max() is { } unknown
                ? throw new SetupException($"The database is newer than this Coppice (it has the migration {unknown}). "
                    + "Run the newer Coppice, or restore a backup from before the upgrade.")
                : applied.Count == known.Length;
        }, cancellation);
}
