using Coppice.Persistence.Postgres;
using Coppice.Persistence.Sessions;
using Coppice.Testing.Servers;

namespace Coppice.Persistence.Tests.Postgres;

public sealed class PostgresDatabaseTests(SharedPostgres postgres)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_connection_that_has_turned_read_only_is_reported_and_dropped()
    {
        string connectionString = await postgres.Server.CreateDatabaseAsync();
        await using var database = Open($"{connectionString};Maximum Pool Size=2");
        await database.MigrateAsync(Token);
        await database.ReadAsync(session => session.ExecuteAsync($"SET default_transaction_read_only = on"), Token);

        await Wait.UntilAsync(async () => await database.CheckAsync(Token) == Outage.ReadOnly);

        for (int call = 0; call < 4; call++)
            Assert.Null(await database.CheckAsync(Token));
    }

    [Fact]
    public async Task Our_settings_hold_directly_and_behind_a_pooler_and_the_operators_come_first()
    {
        string direct = await postgres.Server.CreateDatabaseAsync();
        await using var pooler = new PgBouncer(postgres.Server);

        Assert.Equal(("off 20s", false), await SettingsAsync(direct));
        Assert.Equal(("off 20s", true), await SettingsAsync(await pooler.StartAsync(direct)));
        Assert.Equal(("on 20s", false), await SettingsAsync($"{direct};Options=-c enable_bitmapscan=on"));
    }

    [Fact]
    public async Task The_server_also_ends_a_transaction_that_a_librarys_connection_has_left_open()
    {
        await using var database = Open(await postgres.Server.CreateDatabaseAsync());
        await using var connection = database.AddPool("Maximum Pool Size=1").Open();
        await using var command = new Npgsql.NpgsqlCommand("SHOW idle_in_transaction_session_timeout", connection);

        Assert.Equal("20s", await command.ExecuteScalarAsync(Token));
    }

    private static PostgresDatabase Open(string connectionString) => new(connectionString, poolSize: 3, lease: TimeSpan.FromMinutes(1));

    private static async Task<(string Values, bool IsBehindPooler)> SettingsAsync(string connectionString)
    {
        await using var database = Open(connectionString);
        var values = await database.WriteAsync(session => session.QueryAsync(
            $"SELECT current_setting('enable_bitmapscan') || ' ' || current_setting('idle_in_transaction_session_timeout')",
            row => row.Text()), Token);
        return (values.Single(), database.IsBehindPooler);
    }
}
