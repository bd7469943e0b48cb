namespace Coppice.Deploy.Tests;

/// <summary>What the Dockerfile says.</summary>
internal static class Dockerfile
{
    /// <summary>The final image's environment.</summary>
    public static Dictionary<string, string> Variables => Lines.Reverse().TakeWhile(line => line[0] != "FROM")
        .Where(line => line[0] == "ENV").Select(line => line[1].Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    private static IEnumerable<string[]> Lines => File.ReadLines(Repository.PathOf("Dockerfile")).Select(line => line.Split(' ', 2));

    public static IEnumerable<string> Instructions(string name) => Lines.Where(line => line[0] == name).Select(line => line[1]);
}
