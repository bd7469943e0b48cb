using Coppice.Persistence.Instances;

namespace Coppice.Persistence.Tests.Instances;

public sealed class InstanceStoreTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task A_long_blob_is_stored_once_in_pieces_read_whole_and_deleted_whole(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        byte[] blob = new byte[2 * InstanceStore.PieceBytes + 5];
        new Random(1).NextBytes(blob);

        string[] ids = await Task.WhenAll(Store.AddInstanceAsync(blob), Store.AddInstanceAsync(blob));

        Assert.Equal(InstanceStore.PieceBytes, await Store.NumberAsync($"SELECT max(length(data)) FROM instances"));
        Assert.Equal(InstanceStore.PieceBytes + 5, await Store.NumberAsync($"SELECT sum(length(data)) FROM instance_pieces"));
        Assert.Equal(ids[0], InstanceStore.IdOf(Assert.Single(await Store.Get<InstanceStore>().LoadAsync(ids, Token)).Data));
        await Store.Database.ExecuteAsync($"UPDATE instances SET used_at = 0", Token);
        await Store.Get<InstanceStore>().DeleteUnusedAsync(TimeSpan.FromDays(1), Token);
        Assert.Equal(0, await Store.NumberAsync($"SELECT count(*) FROM instance_pieces"));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Roads_are_decoded_once_for_all_their_stops_and_kept_for_as_long_as_those_are(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        var store = Store.Get<InstanceStore>();
        string roads = await Store.AddInstanceAsync([10]);
        await store.AddAsync("a1", "monday", 1, [1], Token, roads);
        await store.AddAsync("a2", "tuesday", 1, [2], Token, roads);
        int decoded = 0;
        using var cache = new InstanceCache<int>(store, new StoreOptions(), (blob, beneath) =>
        {
            decoded++;
            return blob[0] + beneath;
        });

        Assert.Equal(11, (await cache.GetAsync(["a1"], Token))["a1"].Value);
        Assert.Equal(12, (await cache.GetAsync(["a2"], Token))["a2"].Value);
        Assert.Equal(3, decoded);
        await Store.Database.ExecuteAsync($"UPDATE instances SET used_at = 0 WHERE id <> 'a2'", Token);
        await store.DeleteUnusedAsync(TimeSpan.FromDays(1), Token);
        Assert.Equal(2, (await store.HeadersAsync([roads, "a1", "a2"], Token)).Count);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1_000, 1)]
    [InlineData(2 << 20, 2)]
    public async Task The_cache_keeps_an_instance_only_if_it_fits_with_what_decoding_adds(long extraBytes, int decodings)
    {
        await OpenAsync(Engine.Sqlite, jobs: 0);
        string id = await Store.AddInstanceAsync([1, 2, 3]);
        int decoded = 0;
        using var cache = new InstanceCache<int>(
            Store.Get<InstanceStore>(), new StoreOptions { InstanceCacheMegabytes = 1 }, (_, _) => ++decoded, _ => extraBytes);

        Assert.Equal(1, (await cache.GetAsync([id], Token))[id].Value);
        Assert.Equal(decodings, (await cache.GetAsync([id], Token))[id].Value);
    }
}
