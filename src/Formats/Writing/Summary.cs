using System.Globalization;
using Coppice.Formats.Json;
using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>The result in a screenful: count, total, lower bound, gap, the parts' loads, and what was skipped.</summary>
internal static class Summary
{
    private const int MostParts = 16, MostSkipped = 10, BarWidth = 20, MostWidth = 100;

    public static void Write(Stream stream, Solved solved)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        var result = solved.Result;
        text.WriteLine(Words.OneLine($"{solved.Title}: {solved.Headline}"));
        text.WriteLine();
        if (result.HasCover)
        {
            WriteFigures(text, solved);
            text.WriteLine();
            WriteParts(text, solved);
        }
        else
            text.WriteLine($"  {Words.OneLine(result.Reason ?? "")}");
        WriteSkipped(text, solved);
        if (result.Warnings.Count > 0)
            text.WriteLine();
        foreach (string warning in result.Warnings)
            text.WriteLine($"Warning: {Words.OneLine(warning)}");
    }

    private static void WriteFigures(StreamWriter text, Solved solved)
    {
        var result = solved.Result;
        string run = string.Create(CultureInfo.InvariantCulture, $"{result.Algorithm}, {result.Seconds:0.00} s");
        Figure[] figures = [new("Count", Words.Figure(result.Count)), .. solved.Figures, new("Algorithm", run)];
        int width = figures.Max(figure => figure.Label.Length) + 2;
        foreach (var (label, figure) in figures)
            text.WriteLine($"  {Words.OneLine(label).PadRight(width)}{figure}");
    }

    private static void WriteSkipped(StreamWriter text, Solved solved)
    {
        var skipped = solved.Result.Skipped;
        if (skipped.Count > 0)
            text.WriteLine();
        foreach (var site in skipped.Take(MostSkipped))
            text.WriteLine($"Skipped {Words.OneLine(solved.Describe(site))}");
        if (skipped.Count > MostSkipped)
            text.WriteLine($"Skipped {Words.Count(skipped.Count - MostSkipped, $"more {solved.Noun}")}, which the JSON and the CSV list.");
    }

    private static void WriteParts(StreamWriter text, Solved solved)
    {
        var parts = solved.Result.Parts;
        string main = solved.Weights[0];
        string[] weights = [.. solved.Weights.Except([Problem.Sites])];
        int shown = parts.Count > MostParts ? MostParts - 4 : parts.Count;
        List<string[]> rows = [[solved.Result.Shape.Name(), $"{solved.Noun}s", .. weights.Select(Words.OneLine), .. solved.PassedHeading]];
        if (solved.HasSeveralDepots)
            rows[0] = [rows[0][0], "depot", .. rows[0][1..]];
        for (int index = 0; index < shown; index++)
        {
            var part = parts[index];
            string[] depot = solved.HasSeveralDepots ? [Words.OneLine(solved.Instance.Ids[solved.DepotOf(part)])] : [];
            var loads = weights.Prepend(Problem.Sites).Select(name => solved.Load(part, name));
            rows.Add([Words.Figure(solved.NumberOf(index)), .. depot, .. loads, .. solved.Passed(part)]);
        }

        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        string gauged = solved.Gauged;
        for (int index = 0; index < rows.Count; index++)
        {
            string line = string.Concat(rows[index].Select((cell, column) => cell.PadLeft(widths[column])));
            string bar = index > 0 && line.Length < MostWidth - BarWidth ? Bar(solved.Share(parts[index - 1], gauged)) : "";
            text.WriteLine(line + bar
                + (bar.Length > 0 && solved.Weights.Length > 1 && index == 1 ? $"  {Words.OneLine(gauged)}" : ""));
        }
        if (shown < parts.Count)
        {
            double[] rest = [.. parts.Skip(shown).Select(part => part.Weights[main])];
            text.WriteLine(
                $"  and {Words.Figure(rest.Length)} more, from {Words.Figure(rest.Min())} to {solved.Amount(main, rest.Max())}");
        }
    }

    private static string Bar(double share)
    {
        int full = (int)Math.Round(BarWidth * Math.Min(1, share));
        return $"  {new string('█', full)}{new string('░', BarWidth - full)}";
    }
}
