using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>Columns of text inside a stored instance. The reader knows how many cells each has.</summary>
internal static class TextBlobs
{
    public static void Texts(this BlobWriter blob, TextColumn texts)
    {
        for (int index = 0; index < texts.Count; index++)
            blob.Count(texts.Utf8(index).Length);
        blob.Raw(texts.Packed);
    }

    public static TextColumn Texts(this BlobReader blob, int count)
    {
        int[] starts = new int[count + 1];
        for (int index = 0; index < count; index++)
            starts[index + 1] = starts[index] + blob.Count();
        return new TextColumn(blob.Raw<byte>(starts[count]).ToArray(), starts);
    }

    /// <param name="ids">Stored already, so a column that is these very texts is not stored again.</param>
    public static void Columns(this BlobWriter blob, IReadOnlyList<SiteColumn> columns, TextColumn? ids) => blob.List(columns, column =>
    {
        blob.Text(column.Name);
        if (!blob.Flag(column.Values == ids))
            blob.Texts(column.Values);
        blob.Flag(column.DecimalComma);
        blob.Count((int)column.Unit);
    });

    public static SiteColumn[] Columns(this BlobReader blob, int count, TextColumn? ids) =>
        blob.List(() => new SiteColumn(blob.Text(), blob.Flag() ? ids! : blob.Texts(count), blob.Flag(), (Unit)blob.Count()));
}
