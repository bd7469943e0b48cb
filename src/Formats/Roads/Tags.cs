namespace Coppice.Formats.Roads;

/// <summary>The tags of one way. A reader fills the same list again and again; a way has so few that a scan beats a hash.</summary>
internal sealed class Tags : List<(string Key, string Value)>
{
    public string? this[string key]
    {
        get
        {
            foreach (var tag in this)
            {
                if (tag.Key == key)
                    return tag.Value;
            }
            return null;
        }
    }
}
