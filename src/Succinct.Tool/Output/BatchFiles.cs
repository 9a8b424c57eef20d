using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace Succinct.Tool.Output;

/// <summary>Writes record batches as a Parquet file or an Arrow file. Another thread makes the next batches meanwhile.</summary>
internal static class BatchFiles
{
    /// <summary>The Parquet writer holds a row group in memory, compressed.</summary>
    private const int GroupRows = 1 << 19;
    private const int GroupBytes = 1 << 24;

    public static void Write(Stream stream, bool isParquet, IEnumerable<RecordBatch> batches, Action<long> report)
    {
        using var output = new CountingStream(stream);
        using IEnumerator<RecordBatch> next = ReadAhead.Of(batches, depth: 2).GetEnumerator();
        next.MoveNext();
        try
        {
            (isParquet ? WriteParquet : (Action<Stream, Schema, IEnumerable<RecordBatch>>)WriteArrow)(
                output,
                next.Current.Schema,
                All()
            );
        }
        catch (ParquetException exception)
        {
            throw output.Failure ?? new IOException($"The Parquet file cannot be written. {exception.Message}", exception);
        }
        catch (Exception exception) when (exception is DllNotFoundException or TypeInitializationException)
        {
            throw LacksParquet(exception);
        }

        IEnumerable<RecordBatch> All()
        {
            long count = 0;
            do
            {
                using RecordBatch batch = next.Current;
                report(count += batch.Length);
                yield return batch;
            } while (next.MoveNext());
        }
    }

    public static NotSupportedException LacksParquet(Exception cause) =>
        new("The Parquet library needs a 64-bit system with glibc, macOS or Windows. Use an .arrow file instead.", cause);

    private static void WriteArrow(Stream stream, Schema schema, IEnumerable<RecordBatch> batches)
    {
        using var writer = new ArrowFileWriter(stream, schema, leaveOpen: true);
        foreach (RecordBatch batch in batches)
        {
            writer.WriteRecordBatch(batch);
        }

        writer.WriteEnd();
    }

    private static void WriteParquet(Stream stream, Schema schema, IEnumerable<RecordBatch> batches)
    {
        using var builder = new WriterPropertiesBuilder();
        if (OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64)
        {
            // The default allocator takes huge pages there. This one needs pages of a known size, which ARM64 does not promise.
            builder.MemoryPool(MemoryPool.JemallocMemoryPool());
        }

        using WriterProperties properties = builder.Compression(Compression.Zstd).MaxRowGroupLength(GroupRows).Build();
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using ArrowWriterProperties arrow = arrowBuilder.StoreSchema().Build();
        using var writer = new FileWriter(stream, schema, properties, arrow, leaveOpen: true);
        long bytes = 0;
        foreach (RecordBatch batch in batches)
        {
            if (bytes >= GroupBytes)
            {
                writer.NewBufferedRowGroup();
                bytes = 0;
            }

            bytes += batch.Arrays.Sum(array => SizeOf(array.Data));
            writer.WriteBufferedRecordBatch(batch);
        }

        writer.Close();
    }

    private static long SizeOf(ArrayData data) =>
        data.Buffers.Sum(buffer => (long)buffer.Length) + (data.Children?.Sum(SizeOf) ?? 0);

    /// <summary>Both writers ask how far they have come. The Parquet library keeps only the message of an error.</summary>
    private sealed class CountingStream(Stream inner) : Stream
    {
        private long _count;

        public IOException? Failure { get; private set; }

        public override bool CanRead => false;

        /// <summary>The Arrow writer demands it, and only asks for the position.</summary>
        public override bool CanSeek => true;

        public override bool CanWrite => true;

        public override long Length => _count;

        public override long Position
        {
            get => _count;
            set => throw new NotSupportedException();
        }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                inner.Write(buffer);
                _count += buffer.Length;
            }
            catch (IOException exception)
            {
                Failure = exception;
                throw;
            }
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
