using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds the parts of a file whose checksums hold.</summary>
internal static class PartScanner
{
    private const int WindowBytes = 1 << 16;

    /// <summary>Those that the index leads to, as it would lead a query.</summary>
    public static IEnumerable<EncodedPart> ByIndex(FilledFile file, LossList losses)
    {
        for (long number = 0; number < file.Count; number++)
        {
            EncodedPart? part = null;
            try
            {
                part = file.File.Read(file[number]);
            }
            catch (InvalidDataException exception)
            {
                losses.Blame(exception.Message);
            }

            if (part is not null)
            {
                yield return part;
            }
        }
    }

    /// <summary>
    /// All of format 4 between two offsets, without the index. Where there is no directory, it tries the next byte.
    /// </summary>
    public static IEnumerable<EncodedPart> ByContent(IFile file, string path, Schema schema, uint salt, long offset, long end)
    {
        var directory = new PartDirectory();
        int fieldCount = schema.Fields.Length;
        byte[] window = new byte[WindowBytes + PartDirectory.MostSize(fieldCount) + 16];
        end = Math.Min(end, file.Length);
        for ((long start, int count) = (offset, -1); offset < end;)
        {
            if (count < 0 || offset - start >= WindowBytes)
            {
                (start, count) = (offset, file.Read(window.AsSpan(0, (int)Math.Min(window.Length, end - offset)), offset));
            }

            EncodedPart? part = TryRead(window.AsSpan((int)Math.Min(offset - start, count)..count));
            offset += part is null ? 1 : directory.Size + directory.ChunkBytes;
            if (part is not null)
            {
                yield return part;
            }
        }

        EncodedPart? TryRead(ReadOnlySpan<byte> bytes)
        {
            int size = PartDirectory.SizeOf(bytes, fieldCount);
            if (size < 8 + (6 * fieldCount) || size > bytes.Length)
            {
                return null;
            }

            try
            {
                bytes[..size].CopyTo(directory.Reserve(size));
                if (!directory.TryLoad(size, salt, fieldCount, offset, path) || directory.ChunkBytes > end - offset - size)
                {
                    return null;
                }

                var chunks = new ArraySegment<byte>(new byte[directory.ChunkBytes + PartReader.Slack], 0, directory.ChunkBytes);
                file.Read(chunks, offset + size);
                return directory.ToPart(schema, chunks, withStatistics: true);
            }
            catch (InvalidDataException)
            {
                return null;
            }
        }
    }
}
