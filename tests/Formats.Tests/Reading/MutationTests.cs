using System.Text;
using Coppice.Formats.Problems;
using Coppice.Formats.Storage;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tests.Reading;

/// <summary>Set COPPICE_MUTATIONS for a longer run.</summary>
public class MutationTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("COPPICE_MUTATIONS"), out int rounds)
        ? rounds
        : 1500;

    private static readonly string[] Splinters =
    [
        ",", ";", "\t", " ", "\n", "\r", "\"", "'", "-", ".", "0", "1", "[", "]", "{", "}", "<", ">", "/", ":", "\\", "\\ud800",
        "null", "NaN",
        "1e999", "99999999999999999999", "2147483647", "-1", "é", "&x;", "[]", "{}", "\"\"", "id", "x", "from", "sites", "EOF",
        "1,234",
    ];

    [Theory]
    [MemberData(nameof(Specimens.Names), MemberType = typeof(Specimens))]
    public void A_damaged_file_ends_in_a_valid_instance_or_an_input_error(string specimen) =>
        Mutate(Encoding.UTF8.GetBytes(Specimens.All[specimen]), Rounds, bytes => AssertValid(Read(bytes)));

    [Theory]
    [InlineData("input-format=matrix")]
    [InlineData("input-format=edges")]
    [InlineData("input-format=tsplib")]
    [InlineData("input-format=json")]
    [InlineData("lat-column=2&lon-column=3&id-column=1")]
    [InlineData("from-column=1&to-column=2&weight-columns=3&decimal=comma")]
    public void So_does_one_read_with_options(string options) =>
        Assert.All(Specimens.Tables.Values,
            table => Mutate(Encoding.UTF8.GetBytes(table), Rounds / 10, bytes => AssertValid(Read(bytes, options))));

    [Fact]
    public void So_does_a_damaged_archive()
    {
        Mutate(Gzip(Encoding.UTF8.GetBytes(Specimens.Tables["edges"])), Rounds / 3, bytes => AssertValid(Read(bytes)));
        Mutate(Workbook.FromCsv(Specimens.Tables["globe"]), Rounds / 3, bytes => AssertValid(Read(bytes)), inPlace: true);
    }

    [Theory]
    [InlineData("json", Shape.Tree)]
    [InlineData("csv", Shape.Tree)]
    [InlineData("csv", Shape.Path)]
    public void A_damaged_result_ends_in_a_verdict_or_an_input_error(string format, Shape shape)
    {
        var (instance, problem) = (Read(Specimens.Tables["edges"]), Bounded(4, shape));
        string saved = Write(Solve(instance, problem) with { Seconds = 0 }, instance, format);
        Mutate(Encoding.UTF8.GetBytes(saved), Rounds, bytes =>
            Verifier.Check(instance, problem, CoverReader.Read(new MemoryStream(bytes), "f", problem, instance)));
    }

    [Fact]
    public void A_damaged_problem_ends_in_one_that_can_be_stored_or_an_input_error() => Mutate(
        """
        {"shape": "tour", "bounds": {"": 5, "duration": "2h"}, "fleet": [{"bound": 3, "count": 2}], "parts": 2, "service": "minutes",
         "timeLimitSeconds": 1.5, "seed": 3, "start": {"format": 1, "parts": [{"sites": ["a"], "edges": [["a", "b"]]}]}}
        """u8.ToArray(),
        Rounds,
        bytes => ProblemJson.Write(ProblemJson.Read(Encoding.UTF8.GetString(bytes))));

    [Fact]
    public void A_table_whose_last_row_breaks_before_its_first_cell_is_refused() => Assert.Contains(
        "line 3: A quoted cell is followed by '2'",
        Assert.Throws<InputException>(() => Read("\"\n==gp| version=\u001e1.1\" ]trkseg>@trkpt lat=\"1\" lon=\"2\n\"2\n\"2\n>:</treg:nNaN")).Message,
        StringComparison.Ordinal);

    private static void Mutate(byte[] original, int rounds, Action<byte[]> read, bool inPlace = false)
    {
        int refused = 0;
        for (int seed = 0; seed < rounds; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = original;
            for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
            {
                int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + 1 + random.Next(random.Next(2) == 0 ? 3 : 40));
                byte[] splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
                bytes = random.Next(inPlace ? 2 : 7) switch
                {
                    0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                    1 => [.. bytes[..at], splinter[0], .. bytes[(at + 1)..]],
                    2 => [.. bytes[..at], .. bytes[end..]],
                    3 => [.. bytes[..end], .. bytes[at..]],
                    4 => [.. bytes[..at], .. splinter, .. bytes[at..]],
                    5 => [.. bytes[..at], .. splinter, .. bytes[end..]],
                    _ => bytes[..at],
                };
            }
            var error = Record.Exception(() => read(bytes));
            Assert.True(error is null or InputException, $"Seed {seed}:\n{Encoding.UTF8.GetString(bytes)}\n{error}");
            Assert.DoesNotContain(error?.Message ?? "", char.IsControl);
            refused += error is null ? 0 : 1;
        }
        Assert.NotEqual(0, refused);
    }

    private static void AssertValid(Instance instance)
    {
        Assert.NotEqual(0, instance.SiteCount);
        Assert.Equal(instance.SiteCount, instance.Ids.Where(id => id.Length > 0).Distinct().Count());
        Assert.InRange(instance.Weights.Distinct().Count(), Math.Max(1, instance.Weights.Count), InstanceLimits.Weights);
        Assert.All(instance.SiteColumns, column => Assert.Equal(instance.SiteCount, column.Values.Count));
        if (instance.Layout is { } layout)
            Assert.Equal(2 * instance.SiteCount, layout.X.Concat(layout.Y).Count(double.IsFinite));
        for (int column = 0, size = Math.Min(instance.SiteCount, 6); column < instance.Weights.Count; column++)
        {
            for (int pair = 0; pair < size * size; pair++)
            {
                double weight = instance.Weigh(column, pair / size, pair % size);
                Assert.True(weight >= 0 && weight == instance.Weigh(column, pair % size, pair / size));
            }
        }
        byte[] stored = InstanceBlob.Write(instance);
        Assert.Equal(stored, InstanceBlob.Write(InstanceBlob.Read(stored)));
    }
}
