namespace Coppice.Formats.Writing;

/// <summary>One figure about a cover, in words.</summary>
/// <param name="Remark">What the value is about, as "in total" is in "600 km in total".</param>
internal sealed record Figure(string Label, string Value, string Remark = "")
{
    public void Deconstruct(out string label, out string text)
    {
        label = Label;
        text = $"{Value} {Remark}".TrimEnd();
    }
}
