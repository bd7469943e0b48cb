namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>
/// What a planner has picked and moved on a job's page. It is all in the address, so the browser's Back undoes a move, a draft can be
/// passed on as a link, and no server keeps anything.
/// </summary>
/// <param name="Moves">Each as <c>ID=PART</c> or <c>ID=PART:ORDER</c>.</param>
/// <param name="Part">The number of the part whose stops are listed.</param>
/// <param name="Find">Text to look for among the sites.</param>
internal sealed record PlanQuery(string[] Moves, int? Part, string? Find)
{
    /// <summary>With its question mark, even if nothing follows.</summary>
    public override string ToString()
    {
        var query = QueryString.Create(Moves.Select(move => KeyValuePair.Create("move", (string?)move)));
        query = Part is null ? query : query.Add("part", $"{Part}");
        query = Find is null ? query : query.Add("find", Find);
        return query.HasValue ? query.Value! : "?";
    }
}
