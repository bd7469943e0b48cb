namespace Coppice.Solvers.Graphs.Matching;

/// <summary>Gives each item a place with room for it, by shortest augmenting paths. It looks at no more edges than it needs.</summary>
internal static class BipartiteMatching
{
    private const int None = -1;

    /// <summary>Each item's place; null if Hall's condition fails, so that some item must go without.</summary>
    /// <param name="capacities">By place: how many items it takes.</param>
    /// <param name="placesFor">The places that an item may have, best first. One such sequence is read at a time.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static int[]? Of(int itemCount, int[] capacities, Func<int, IEnumerable<int>> placesFor, CancellationToken stop)
    {
        int[] places = [.. Enumerable.Repeat(None, itemCount)];
        var held = Array.ConvertAll(capacities, _ => new List<int>());

        // By item: its places, once they have all been read. By place: the last search that came to it, and from which item.
        var known = new List<int>?[itemCount];
        int[] searches = [.. Enumerable.Repeat(None, capacities.Length)], cameFrom = new int[capacities.Length];
        for (int item = 0; item < itemCount; item++)
        {
            int place = PlaceWithRoom(item);
            if (place == None)
                return null;
            while (place != None)
            {
                int moved = cameFrom[place];
                held[place].Add(moved);
                (place, places[moved]) = (places[moved], place);
                if (place != None)
                    held[place].Remove(moved);
            }
        }
        return places;

        int PlaceWithRoom(int start)
        {
            var items = new Queue<int>([start]);
            while (items.TryDequeue(out int item))
            {
                stop.ThrowIfCancellationRequested();
                foreach (int place in (known[item] ?? Read(item)).Where(place => searches[place] != start))
                {
                    searches[place] = start;
                    cameFrom[place] = item;
                    if (held[place].Count < capacities[place])
                        return place;
                    held[place].ForEach(items.Enqueue);
                }
            }
            return None;
        }

        IEnumerable<int> Read(int item)
        {
            List<int> read = [];
            foreach (int place in placesFor(item))
            {
                stop.ThrowIfCancellationRequested();
                read.Add(place);
                yield return place;
            }
            known[item] = read;
        }
    }
}
