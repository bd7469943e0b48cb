using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>Rows or features that cannot be read. The first ends the reading, unless <c>--skip-bad-rows</c> is given.</summary>
internal sealed class BadRows(Input input)
{
    private const int MostNamed = 20;

    private readonly List<BadRow> named = [];
    private bool offered;

    /// <summary>How many have been left out so far.</summary>
    public long Count { get; private set; }

    public bool AreSkipped => offered && input.Options.SkipBadRows;

    /// <summary>What ends a refusal that the option would have prevented.</summary>
    public string Advice => offered ? " To leave out such rows, give --skip-bad-rows." : "";

    /// <summary>Says that the reader can go on past a bad row, so that the option has a meaning and refusals name it.</summary>
    public void OfferToSkip()
    {
        // The command's options are for its input, and cannot help its --nodes file.
        offered = !input.Options.IsNodes || input.Options.SkipBadRows;
        input.Use(o => o with { SkipBadRows = false });
    }

    /// <exception cref="InputException">Bad rows are not skipped.</exception>
    public void Add(long line, string cause)
    {
        if (!AreSkipped)
            throw input.Error(line, cause + Advice);
        if (Count++ < MostNamed)
            named.Add(new BadRow(line, cause));
    }

    /// <summary>Gives the warning, once all rows have been seen.</summary>
    /// <exception cref="InputException">Every row was bad.</exception>
    public void Report(int goodRows)
    {
        if (Count == 0)
            return;
        if (goodRows == 0)
            throw input.Error(named[0].Line, $"{named[0].Cause} No other row can be read either.");
        var causes = named.GroupBy(row => row.Cause, row => input.Place(row.Line)).Select(rows => $"{Words.List(rows, most: MostNamed)}: {rows.Key}");
        string more = Count > MostNamed ? $" There are {Words.Figure(Count - MostNamed)} more." : "";
        input.Warnings.Add($"Left out {Words.Count(Count, "bad row")}. On {string.Join(" On ", causes)}{more}");
    }

    private sealed record BadRow(long Line, string Cause);
}
