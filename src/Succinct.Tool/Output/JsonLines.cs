using System.Buffers;
using Succinct.RunLength;

namespace Succinct.Tool.Output;

/// <summary>Writes one JSON object for each element.</summary>
internal static class JsonLines
{
    private const int WindowRows = 256;

    private interface IColumn
    {
        void Read(long start, int count);

        void Write(ArrayBufferWriter<byte> json, int row);
    }

    public static void Write(
        Stream stream,
        RunLengthInspector data,
        string[] fields,
        LearnedBitVector rows,
        Action<double> report
    )
    {
        IColumn[] columns = [.. fields.Select((name, number) => data.Visit(name, new Maker(name, number)))];
        var json = new ArrayBufferWriter<byte>();
        long done = 0;
        foreach (BitRun run in rows.OneRuns)
        {
            for (long start = run.Start; start < run.End; start += WindowRows)
            {
                int count = (int)Math.Min(WindowRows, run.End - start);
                Array.ForEach(columns, column => column.Read(start, count));
                for (int row = 0; row < count; row++, done++)
                {
                    foreach (IColumn column in columns)
                    {
                        column.Write(json, row);
                    }

                    json.Write("}\n"u8);
                    if (json.WrittenCount >= 1 << 16)
                    {
                        stream.Write(json.WrittenSpan);
                        json.ResetWrittenCount();
                        report((double)done / rows.OneCount);
                    }
                }
            }
        }

        stream.Write(json.WrittenSpan);
    }

    private sealed class Maker(string name, int number) : IViewVisitor<IColumn>
    {
        public IColumn Visit<T>(RunLengthView<T> view)
        {
            var key = new ArrayBufferWriter<byte>();
            JsonValues.Write(key, name);
            return new JsonColumn<T>([(byte)(number == 0 ? '{' : ','), .. key.WrittenSpan, (byte)':'], view);
        }
    }

    private sealed class JsonColumn<T>(byte[] prefix, RunLengthView<T> view) : IColumn
    {
        private readonly T[] _values = new T[WindowRows];

        public void Read(long start, int count) => view.CopyTo(start, _values.AsSpan(0, count));

        public void Write(ArrayBufferWriter<byte> json, int row)
        {
            json.Write(prefix);
            JsonValues.Write(json, _values[row]);
        }
    }
}
