using System.Globalization;
using Coppice.Fuzzer;

switch (args)
{
    case ["instrument", var assembly]:
        Coverage.Instrument(assembly);
        return 0;
    case ["run", var seeds, var findings, var seconds, var seed]:
        var campaign = new Campaign(seeds, findings, int.Parse(seed, CultureInfo.InvariantCulture));
        return campaign.Run(TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture))) == 0 ? 0 : 1;
    default:
        Console.Error.WriteLine("Run this through scripts/fuzz.");
        return 2;
}
