namespace Coppice.Testing.Faults;

internal static class DatabaseAudit
{
    /// <summary>What is wrong in the database once all has ended: a step that ran to its end twice or never, or a stray row.</summary>
    public static async Task<List<string>> RunAsync(Cluster cluster)
    {
        const string jobs = "SELECT count(*) FROM jobs", total = "queued + running + succeeded + failed + cancelled AS total";
        (string Fault, string Count)[] checks =
        [
            ("tasks are still live", "SELECT count(*) FROM tasks WHERE state NOT IN ('succeeded', 'failed', 'cancelled')"),
            ("tasks still hold saved state", "SELECT count(*) FROM tasks WHERE coalesce(input, shared, output) IS NOT NULL"),
            ("jobs are missing from the counts",
                $"SELECT ({jobs}) - sum(total) FROM (SELECT {total} FROM batches UNION ALL SELECT {total} FROM tallies) AS counts"),
            ("jobs have no result",
                "SELECT count(*) FROM jobs LEFT JOIN results ON job_id = id WHERE state = 'succeeded' AND data IS NULL"),
            ("jobs have no plan", $"SELECT ({jobs}) - count(*) FROM tasks WHERE number = 0"),
            ("rounds were not joined once", """
                SELECT count(*) FROM (SELECT 1 FROM tasks WHERE join_number IS NOT NULL GROUP BY job_id, first_branch, join_number
                    HAVING count(*) <> join_number - first_branch + 1) AS rounds
                """),
        ];
        List<string> faults = [];
        foreach (var (fault, count) in checks)
        {
            if (await cluster.SqlAsync(count) is not 0L and var found)
                faults.Add($"{found} {fault}.");
        }
        return faults;
    }
}
