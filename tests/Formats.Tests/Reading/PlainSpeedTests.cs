using Coppice.Formats.Storage;

namespace Coppice.Formats.Tests.Reading;

public class PlainSpeedTests
{
    [Theory]
    [InlineData("id,Easting (m),Northing (m)\na,0,0\nb,3000,4000")]
    [InlineData("from,to,length_meter\na,b,5000")]
    [InlineData("""{"distances": [[0, 5000], [5000, 0]], "times": [[0, 9], [9, 0]], "info": {"took": 1}}""")]
    [InlineData("""{"distances": [[0, 5000], [5000, 0]], "metadata": {"service": "matrix"}}""")]
    public void Where_the_first_release_knew_no_unit_a_plain_speed_is_still_by_the_hour(string file)
    {
        var instance = InstanceBlob.Read(InstanceBlob.Write(Read(file)));
        Assert.Equal(2, Duration(2500), 9);
        Assert.Equal(1000, Duration(new Quantity(5, Unit.MetresPerSecond)), 9);

        double Duration(Quantity speed) =>
            Solve(instance, new Problem { Speed = speed, Weight = "duration", Parts = 1, Algorithm = "exact" }).TotalWeight;
    }
}
