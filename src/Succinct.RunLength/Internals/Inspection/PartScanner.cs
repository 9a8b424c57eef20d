using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds the parts of a file whose checksums hold.</summary>
/// <param name="losses">Is told why others do not.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class PartScanner(LossList losses, CancellationToken cancellation)
{
    private const int WindowBytes = 1 << 16;

    /// <summary>Those that the index leads to, as it would lead a query.</summary>
    public IEnumerable<EncodedPart> ByIndex(FilledFile file)
    {
        for (long number = 0; number < file.Count; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            EncodedPart? part = null;
            try
            {
                part = file.File.Read(file[number]);
            }
            catch (InvalidDataException exception)
            {
                losses.Blame(exception.Message);
            }
            catch (IOException exception)
            {
                losses.Blame($"'{file.File.Path}' cannot be read. {exception.Message}");
            }

            if (part is not null)
            {
                yield return part;
            }
        }
    }

    /// <summary>
    /// All from format 4 on between two offsets, without the index. Where there is no directory, it tries the next byte.
    /// </summary>
    public IEnumerable<EncodedPart> ByContent(IFile source, string path, Schema schema, uint salt, long offset, long end)
    {
        var file = new TolerantFile(source, path);
        var directory = new PartDirectory();
        int fieldCount = schema.Fields.Length;
        byte[] window = new byte[WindowBytes + PartDirectory.MostSize(fieldCount) + 16];
        end = Math.Min(end, file.Length);
        long start = offset - WindowBytes;
        int count = 0;
        while (offset < end)
        {
            cancellation.ThrowIfCancellationRequested();
            if (offset - start >= WindowBytes)
            {
                start = offset;
                count = file.Read(window.AsSpan(0, (int)Math.Min(window.Length, end - offset)), offset);
            }

            if (TryRead(window.AsSpan((int)Math.Min(offset - start, count)..count)) is EncodedPart part)
            {
                offset += directory.Size + directory.BodyBytes;
                yield return part;
            }
            else
            {
                losses.Blame(file.TakeFailure());
                offset++;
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
                if (!directory.TryLoad(size, salt, fieldCount, offset, path) || directory.BodyBytes > end - offset - size)
                {
                    return null;
                }

                var chunks = new ArraySegment<byte>(new byte[directory.BodyBytes + FrameReader.Slack], 0, directory.BodyBytes);
                file.Read(chunks, offset + size);
                return directory.ToPart(schema, chunks, withStatistics: true, dropsDamagedBlocks: true);
            }
            catch (InvalidDataException)
            {
                return null;
            }
        }
    }
}
