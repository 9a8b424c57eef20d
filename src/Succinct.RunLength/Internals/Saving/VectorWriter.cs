using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Writes a saved vector: the header, the parts and the index. docs/saved-vectors.md specifies it.</summary>
internal static class VectorWriter
{
    public static async Task WriteAsync(Transport transport, VectorHeader header, IEnumerable<EncodedPart> parts)
    {
        var output = new FrameWriter();
        output.WriteBytes(header.ToBytes(out uint salt));
        var directories = new DirectoryWriter(header.Schema, salt, count: 0);
        (List<Border> ends, long sent) = ([], 0);
        foreach (EncodedPart part in parts)
        {
            output.WriteBytes(directories.Write(part));
            output.WriteBytes(part.Bytes);
            ends.Add(new Border(part.End, sent + output.Length));
            if (output.Length >= 1 << 15)
            {
                await transport.WriteAsync(output.Body).ConfigureAwait(false);
                (sent, output.Length) = (sent + output.Length, 0);
            }
        }

        output.WriteBytes(VectorIndex.ToBytes(ends, header.Length, sent + output.Length, salt));
        await transport.WriteAsync(output.Body).ConfigureAwait(false);
    }

    /// <summary>The parts of as many elements as a header announces, from a position of their fields on.</summary>
    public static IEnumerable<EncodedPart> Encode(VectorHeader header, RunSource[] fields, long origin)
    {
        using var encoder = new PartEncoder(header.Schema);
        for (long position = 0, run = 0; position < header.Length; run += encoder.RunCount)
        {
            EncodedPart part = encoder.Encode(
                fields,
                origin + position,
                origin + header.Length,
                position,
                TextColumn.MostBytes,
                hasStatistics: true
            );
            position = part.End;
            yield return part with
            {
                FirstRun = header.RunCount < 0 ? -1 : run,
            };
        }
    }
}
