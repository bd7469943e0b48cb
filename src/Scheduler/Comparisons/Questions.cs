using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Scheduler.Comparisons;

/// <summary>Tells which jobs ask the same thing: the same instance and problem, whatever their algorithm, seed, time or start.</summary>
internal sealed class Questions
{
    private const int RememberedProblems = 10_000;

    private static readonly HashSet<string> AboutSearch =
        [.. ProblemOptionList.All.Where(option => option.IsAboutSearch).Select(option => option.Key)];

    private readonly Dictionary<string, (UInt128 Hash, string Algorithm)> problems = [];

    /// <summary>A hash that stands for the question, since a batch may have a million different ones; and the job's algorithm.</summary>
    /// <param name="problem">As it is stored, with its options in one fixed order.</param>
    public (UInt128 Question, string Algorithm) Of(string instance, string problem)
    {
        if (!problems.TryGetValue(problem, out var known))
        {
            if (problems.Count == RememberedProblems)
                problems.Clear();
            problems[problem] = known = Read(JsonElement.Parse(problem));
        }
        return (Hash(instance) ^ known.Hash, known.Algorithm);
    }

    /// <summary>It goes by the JSON alone, so that an option from a later release is one more difference and not an error.</summary>
    private static (UInt128, string) Read(JsonElement problem) => (
        Hash(string.Join(',', problem.EnumerateObject().Where(option => !AboutSearch.Contains(option.Name)))),
        problem.TryGetProperty("algorithm", out var name) ? name.ToString() : Problem.DefaultAlgorithm);

    private static UInt128 Hash(string text) => BinaryPrimitives.ReadUInt128LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
