using Coppice.Formats.Storage;

namespace Coppice.Formats.Tests.Storage;

public class BlobTests
{
    [Theory]
    [MemberData(nameof(Specimens.Names), MemberType = typeof(Specimens))]
    public void An_instance_comes_back_with_its_columns_places_units_and_warnings(string specimen)
    {
        var original = Read(Specimens.All[specimen]);
        var stored = InstanceBlob.Read(InstanceBlob.Write(original));
        Assert.Equal(Meaning(original), Meaning(stored));
        Assert.Equal(original.WeightColumns, stored.WeightColumns);
        Assert.Equal(original.Warnings, stored.Warnings);
        Assert.Equal([original.Layout?.X, original.Layout?.Y], [stored.Layout?.X, stored.Layout?.Y]);
        Assert.Equal(original.Layout?.IsGeographic, stored.Layout?.IsGeographic);
        Assert.Equal(original.SiteColumns.Select(column => (string[])[column.Name, $"{column.Unit}", .. column.Values]),
            stored.SiteColumns.Select(column => (string[])[column.Name, $"{column.Unit}", .. column.Values]));
        Assert.Equal(InstanceBlob.Write(original), InstanceBlob.Write(Read(Specimens.All[specimen], name: "another name")));
    }

    [Fact]
    public void A_matrix_loses_no_digit() =>
        Assert.Equal(0.1, InstanceBlob.Read(InstanceBlob.Write(Read("[[0, 0.1], [0.1, 0]]"))).Weigh(0, 0, 1));

    [Fact]
    public void A_result_comes_back_whole()
    {
        var (many, few) = (Scatter(300), Scatter(6));
        (Instance, Problem)[] solves =
        [
            (many, Bounded(900)),
            (many, new Problem { Fleet = [new(4000), new(900, 60)], Algorithm = "different-bounds" }),
            (few, new Problem { Parts = 2, Shape = Shape.Tour, Depot = "3", Algorithm = "exact" }),
            (few, new Problem { Fleet = [new(1)], Algorithm = "exact" }),
        ];
        foreach (var (instance, problem) in solves)
        {
            var result = Solve(instance, problem);
            var stored = ResultBlob.Read(ResultBlob.Write(result));
            Assert.Equal(Write(result, instance, "json"), Write(stored, instance, "json"));
            Assert.Equal(result.CountsByK, stored.CountsByK);
        }
    }

    [Fact]
    public void A_stored_search_says_how_much_it_did()
    {
        var instance = Scatter(300);
        var stored = ResultBlob.Read(ResultBlob.Write(Solve(instance, Bounded(900, algorithm: "auto") with { Iterations = 50 })));
        Assert.InRange(stored.Iterations, 50, 55);
        Assert.Contains($"\"iterations\": {stored.Iterations},", Write(stored, instance, "json"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_blob_from_a_later_version_is_refused()
    {
        byte[] blob = InstanceBlob.Write(Scatter(2));
        blob[1]++;
        Assert.Contains(
            $"version {blob[1]}", Assert.Throws<InvalidDataException>(() => InstanceBlob.Read(blob)).Message, StringComparison.Ordinal);
    }
}
