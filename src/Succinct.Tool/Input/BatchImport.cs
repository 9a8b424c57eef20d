using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using ParquetSharp;
using ParquetSharp.Arrow;
using Succinct.RunLength;
using Succinct.Tool.Output;

namespace Succinct.Tool.Input;

/// <summary>Imports the files that are record batches: Parquet and Arrow.</summary>
internal static class BatchImport
{
    private const int BufferBytes = 1 << 16;

    public static RunLengthTableWriter ReadParquet(ImportJob job)
    {
        try
        {
            using FileStream stream = job.Open();
            using var properties = ReaderProperties.GetDefaultReaderProperties();
            properties.EnableBufferedStream();
            properties.BufferSize = BufferBytes;
            properties.EnablePageChecksumVerification();
            using var arrow = ArrowReaderProperties.GetDefault();
            arrow.PreBuffer = false;
            arrow.BatchSize = ImportJob.BatchRows(columnCount: 1);
            using var file = new FileReader(stream, properties, arrow, leaveOpen: true);
            using ParquetFileReader parquet = file.ParquetReader;
            long rowCount = parquet.FileMetaData.NumRows;
            using IArrowArrayStream batches = file.GetRecordBatchReader();
            return Write(job, batches, (_, rows) => (double)rows / rowCount, () => FindUnreadable(file, parquet));
        }
        catch (ParquetException exception)
        {
            throw new InvalidDataException($"It is damaged, encrypted or no Parquet file. {exception.Message}", exception);
        }
        catch (Exception exception) when (exception is DllNotFoundException or TypeInitializationException)
        {
            throw BatchFiles.LacksParquet(exception);
        }
    }

    public static RunLengthTableWriter ReadArrow(ImportJob job)
    {
        using FileStream stream = job.Open();
        using var file = new ArrowFileReader(stream, new CompressionCodecFactory());
        int batchCount = Guarded(() => file.RecordBatchCountAsync().AsTask(), () => null);
        return Write(job, file, (batches, _) => (double)batches / batchCount, () => null);
    }

    /// <param name="job">The job.</param>
    /// <param name="batches">The input.</param>
    /// <param name="shareOf">Gives the share of the input that so many batches and rows are.</param>
    /// <param name="findUnreadable">Names the column that made the reading fail, if it can.</param>
    private static RunLengthTableWriter Write(
        ImportJob job,
        IArrowArrayStream batches,
        Func<int, long, double> shareOf,
        Func<string?> findUnreadable
    )
    {
        IReadOnlyList<Field> columns = batches.Schema.FieldsList;
        if (columns.Count == 0)
        {
            throw new InvalidDataException("It has no columns.");
        }

        TableField?[] given = job.GivenFields([.. columns.Select(column => column.Name)]);
        var table = new RunLengthTableWriter(
            job.Target,
            columns.Select((column, index) => given[index] ?? column.ToTableField())
        );
        try
        {
            int step = ImportJob.BatchRows(columns.Count);
            int count = 0;
            while (Guarded(() => batches.ReadNextRecordBatchAsync().AsTask(), findUnreadable) is RecordBatch batch)
            {
                using (batch)
                {
                    for (int start = 0; start < batch.Length; start += step)
                    {
                        table.AddRange(batch.Slice(start, Math.Min(step, batch.Length - start)));
                        job.Progress.Report(shareOf(count, table.Length));
                    }
                }

                count++;
            }

            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>Neither library has a type of exception for a file that it cannot read.</summary>
    private static T Guarded<T>(Func<Task<T>> read, Func<string?> findUnreadable)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception exception)
        {
            string subject = findUnreadable() is string column ? $"The column {column}" : "It";
            throw new InvalidDataException(
                $"{subject} is damaged, or of a kind that cannot be read. {exception.Message}",
                exception
            );
        }
    }

    private static string? FindUnreadable(FileReader file, ParquetFileReader parquet)
    {
        for (int column = 0; column < parquet.FileMetaData.NumColumns; column++)
        {
            try
            {
                using IArrowArrayStream batches = file.GetRecordBatchReader(columns: [column]);
                while (Guarded(() => batches.ReadNextRecordBatchAsync().AsTask(), () => null) is RecordBatch batch)
                {
                    batch.Dispose();
                }
            }
            catch (Exception exception) when (exception is InvalidDataException or ParquetException)
            {
                return parquet.FileMetaData.Schema.ColumnRoot(column).Name;
            }
        }

        return null;
    }
}
