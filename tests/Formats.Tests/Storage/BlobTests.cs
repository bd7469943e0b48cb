using Coppice.Formats.Problems;
using Coppice.Formats.Storage;
using Coppice.Solvers.Blobs;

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

    [Theory]
    [InlineData("[[0, 1], [1, 0]]", 0)]
    [InlineData("[[0, 1], [2, 0]]", 64)]
    public void Directions_that_differ_take_two_more_matrices(string matrix, long bytes) => Assert.Equal(bytes, MatrixBlob.ExtraBytes(Read(matrix)));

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

    [Theory]
    [InlineData("[[0, 1, 10], [10, 0, 1], [1, 10, 0]]", """{"shape":"tour","parts":1,"directed":true}""", "\"totalWeight\": 3,")]
    [InlineData("id,from,to,length,toll\nfast,a,b,1,9\nfree,a,b,2,0", """{"bounds":{"length":5,"toll":5}}""", "\"edgeIds\":[\"free\"]")]
    [InlineData(
        "CAPACITY: 5\nDISTANCE: 12\nSERVICE_TIME: 1\nVEHICLES: 2\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
            + "DEMAND_SECTION\n1 0\n2 4\nDEPOT_SECTION\n1\n-1", "{}", "\"duration\":11,\"demand\":4")]
    [InlineData("id,x,y\nw,0,0\ne,50,0\na,53,0\nfar,0,99", """{"depots":["w","e"],"bounds":9,"skipUnreachable":true}""", "\"id\": \"far\"")]
    public void Directions_edge_ids_stated_problems_depots_and_skipped_sites_are_stored(string file, string question, string holds)
    {
        var (instance, problem) = (Read(file), ProblemJson.Read(question) with { Algorithm = "exact" });
        var stored = InstanceBlob.Read(InstanceBlob.Write(instance));
        string json = Write(ResultBlob.Read(ResultBlob.Write(Solve(stored, problem) with { Seconds = 0 })), stored, "json");
        Assert.Equal(Write(Solve(instance, problem) with { Seconds = 0 }, instance, "json"), json);
        Assert.Contains(holds, json, StringComparison.Ordinal);
        Assert.Equivalent(instance.Stated, stored.Stated, strict: true);
    }

    [Fact]
    public void A_matrix_of_version_1_that_lost_its_directions_is_solved_as_before_with_no_proof_that_needs_them()
    {
        var blob = new BlobWriter('I', 1);
        // Two sites, whose ids are a byte each.
        Array.ForEach([2, 1, 1], count => blob.Count(count));
        blob.Raw("ab"u8);
        blob.List(["The two directions differ for 1 pair of sites; the larger weight counts."], (string warning) => blob.Text(warning));
        // No columns; a matrix; one weight, with no unit; no layout; one matrix, in single precision.
        Array.ForEach([0, 1, 1], count => blob.Count(count));
        blob.Text("distance");
        Array.ForEach([0, 0, 1, 1], count => blob.Count(count));
        blob.Raw<float>([8]);
        var (instance, problem) = (InstanceBlob.Read(blob.ToArray()), Bounded(9, Shape.Path, "exact"));

        Assert.Equal(8, Solve(instance, problem).TotalWeight);
        Assert.All(["exact", "auto"], algorithm =>
        {
            var apart = Solve(instance, Bounded(7, Shape.Path, algorithm));
            Assert.Equal((Status.Feasible, 2, 1.0), (apart.Status, apart.Count, apart.LowerBound));
            Assert.Contains(apart.Warnings, warning => warning.Contains("lower bounds leave travel out", StringComparison.Ordinal));
            Assert.Equal(Status.Unsolved, Solve(instance, Bounded(7, Shape.Path, algorithm) with { Depot = "a" }).Status);
        });
        var refusal = Assert.Throws<InputException>(() => Solve(instance, problem with { Directed = true }));
        Assert.EndsWith("kept only the larger direction: upload its file again.", refusal.Message, StringComparison.Ordinal);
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
