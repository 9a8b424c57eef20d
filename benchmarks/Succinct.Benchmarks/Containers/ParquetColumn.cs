using ParquetSharp;

namespace Succinct.Benchmarks.Containers;

/// <summary>One column as ParquetSharp writes it with zstd, in the encoding that is smallest.</summary>
internal sealed class ParquetColumn<T>
    where T : unmanaged
{
    private readonly T[] _values;
    private readonly int _rowGroupLength;
    private readonly Encoding _encoding;

    public ParquetColumn(T[] values, int rowGroupLength)
    {
        (_values, _rowGroupLength) = (values, rowGroupLength);
        Encoding[] encodings = [Encoding.RleDictionary, Encoding.Plain, Encoding.ByteStreamSplit];
        _encoding = (typeof(T) == typeof(long) ? [.. encodings, Encoding.DeltaBinaryPacked] : encodings).MinBy(encoding =>
        {
            using var stream = new MemoryStream();
            Write(stream, encoding);
            return stream.Length;
        });
    }

    public static T[] Read(string path, T[] destination)
    {
        using var file = new ParquetFileReader(path);
        for (int group = 0, done = 0; group < file.FileMetaData.NumRowGroups; group++)
        {
            using RowGroupReader rows = file.RowGroup(group);
            using var column = (ColumnReader<T>)rows.Column(0);
            while (column.HasNext)
            {
                column.ReadBatch(destination.Length - done, destination.AsSpan(done), out long count);
                done += (int)count;
            }
        }

        return destination;
    }

    public void Write(Stream stream) => Write(stream, _encoding);

    private void Write(Stream stream, Encoding encoding)
    {
        using WriterPropertiesBuilder builder = new WriterPropertiesBuilder().Compression(Compression.Zstd);
        using WriterProperties properties = (
            encoding == Encoding.RleDictionary ? builder : builder.DisableDictionary().Encoding(encoding)
        ).Build();
        using var file = new ParquetFileWriter(
            stream,
            [new Column<T>("v")],
            LogicalTypeFactory.Default,
            properties,
            leaveOpen: true
        );
        for (int start = 0; start < _values.Length; start += _rowGroupLength)
        {
            using RowGroupWriter rows = file.AppendRowGroup();
            using var column = (ColumnWriter<T>)rows.NextColumn();
            column.WriteBatch(_values.AsSpan(start, Math.Min(_rowGroupLength, _values.Length - start)));
        }

        file.Close();
    }
}
