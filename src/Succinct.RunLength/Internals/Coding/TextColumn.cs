using System.Buffers;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Coding;

/// <summary>
/// The saved form of all that has a length: the different strings, compressed with Brotli if they are many, and a code for each
/// run.
/// </summary>
internal static class TextColumn
{
    /// <summary>A part ends once its different strings have so many bytes, so that reading one run stays cheap.</summary>
    public const int MostBytes = 1 << 21;

    /// <summary>Starting Brotli takes longer than all the rest of a short list.</summary>
    private const int LeastCompressed = 512;

    /// <summary>Higher qualities are several times as slow, for a few percent.</summary>
    private const int Quality = 5;

    /// <summary>It hardly looks for repeats, and is several times as fast. Random ids have none.</summary>
    private const int QuickQuality = 1;

    private const int SampleBytes = 1 << 13;

    /// <summary>Up to this many strings, each one's own code is frequent enough to be cheap.</summary>
    private const int FewTexts = 32;

    /// <summary>
    /// Gives equal strings one code, in the order of their first appearance, and ends the batch where they become too long.
    /// </summary>
    public static void Normalize(RunBatch batch, long mostBytes)
    {
        using var scratch = new Scratch(batch.Texts.Count);
        Span<long> renamed = scratch.Span;
        Span<long> codes = batch.Low;
        Dictionary<string, int> known = [];
        renamed.Fill(-1);
        for (int run = 0; run < codes.Length; run++)
        {
            if (batch.IsNull(run))
            {
                codes[run] = 0;
                continue;
            }

            ref long code = ref renamed[(int)codes[run]];
            if (code < 0)
            {
                if (mostBytes <= 0)
                {
                    batch.Truncate(batch.EndOf(run - 1));
                    break;
                }

                string text = batch.Texts[(int)codes[run]];
                ref int own = ref CollectionsMarshal.GetValueRefOrAddDefault(known, text, out bool isKnown);
                code = own = isKnown ? own : known.Count - 1;
                mostBytes -= isKnown ? 0 : text.Length;
            }

            codes[run] = code;
        }

        batch.Texts.Clear();
        foreach ((string text, _) in known.OrderBy(pair => pair.Value))
        {
            batch.Texts.Add(text);
        }
    }

    /// <summary>Writes the strings and one or more codes of a batch that is normalised. It overwrites the codes.</summary>
    public static void Write(FrameWriter writer, Field field, TextTable texts, Span<long> codes, ColumnWriter column)
    {
        WriteList(writer, field, texts);
        using var scratch = new Scratch(codes.Length);
        Span<long> distances = scratch.Span;
        for (int i = 0, next = 0; i < codes.Length; i++)
        {
            distances[i] = next - codes[i];
            next += distances[i] == 0 ? 1 : 0;
        }

        bool isRelative =
            texts.Count > FewTexts
            && LeafColumn.BitsFor(distances, Extent.Of(distances)) < LeafColumn.BitsFor(codes, Extent.Of(codes));
        writer.WriteNumber(isRelative ? 1 : 0);
        column.Write(writer, isRelative ? distances : codes);
    }

    /// <summary>Reads the different strings of so many runs.</summary>
    public static void ReadList(FrameReader frame, Field field, TextTable texts, int runCount)
    {
        texts.Clear();
        if (runCount == 0)
        {
            return;
        }

        int count = (int)frame.ReadNumber(1, runCount, "the number of strings");
        int length = (int)frame.ReadNumber(count, Envelope.MaxBodyBytes, "the bytes of the strings");
        ReadOnlySpan<byte> packed = frame.ReadBytes(frame.ReadNumber(0, length, "the bytes of the compressed strings"));
        if (packed.IsEmpty)
        {
            frame.ReadBytes(length).CopyTo(texts.Reserve(length));
        }

        if (!(packed.IsEmpty || TryInflate(packed, texts, length)) || !texts.TryLoad(length, count, field.IsBinary))
        {
            throw frame.Damaged($"the strings of the field {field.Name} are not what they should be");
        }
    }

    public static void ReadCodes(FrameReader frame, int textCount, Span<long> codes)
    {
        bool isRelative = frame.ReadNumber(0, 1, "the kind of the codes") == 1;
        ColumnReader.Read(frame, codes);
        if (isRelative)
        {
            MakeAbsolute(codes);
        }

        RequireCodes(frame, codes, textCount);
    }

    public static void RequireCodes(FrameReader frame, ReadOnlySpan<long> codes, int count)
    {
        if (codes.IndexOfAnyExceptInRange(0, count - 1) is >= 0 and int stray)
        {
            throw frame.Damaged($"a head has the code {codes[stray]}, and the dictionary has {count} entries");
        }
    }

    private static void WriteList(FrameWriter writer, Field field, TextTable texts)
    {
        long most = 0;
        for (int code = 0; code < texts.Count; code++)
        {
            most += field.SizeOf(texts[code]);
        }

        byte[] bytes = ArrayPool<byte>.Shared.Rent(
            most < Envelope.MaxBodyBytes
                ? (int)most
                : throw new NotSupportedException("A string of more than 512 million chars cannot be saved.")
        );
        int length = 0;
        for (int code = 0; code < texts.Count; code++)
        {
            Span<byte> rest = bytes.AsSpan(length);
            length += field.IsBinary ? TextTable.EncodeBinary(texts[code], rest) : TextTable.Encode(texts[code], rest);
        }

        byte[] packed = ArrayPool<byte>.Shared.Rent(length);
        int packedLength = 0;
        bool isPacked =
            length >= LeastCompressed
            && !OperatingSystem.IsBrowser()
            && TryCompress(
                bytes.AsSpan(0, length),
                packed.AsSpan(0, length - 8),
                QualityFor(bytes.AsSpan(0, length)),
                out packedLength
            );
        writer.WriteNumber(texts.Count);
        writer.WriteNumber(length);
        writer.WriteNumber(isPacked ? packedLength : 0);
        writer.WriteBytes(isPacked ? packed.AsSpan(0, packedLength) : bytes.AsSpan(0, length));
        ArrayPool<byte>.Shared.Return(packed);
        ArrayPool<byte>.Shared.Return(bytes);
    }

    private static bool TryCompress(ReadOnlySpan<byte> bytes, Span<byte> packed, int quality, out int length) =>
        BrotliEncoder.TryCompress(bytes, packed, out length, quality, window: Math.Clamp(int.Log2(bytes.Length) + 1, 17, 22));

    /// <summary>The quick quality, if it does as well as the usual one on a sample of a long list.</summary>
    private static int QualityFor(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 8 * SampleBytes)
        {
            return Quality;
        }

        Span<byte> packed = stackalloc byte[SampleBytes + 64];
        ReadOnlySpan<byte> sample = bytes.Slice(bytes.Length / 2, SampleBytes);
        TryCompress(sample, packed, Quality, out int usual);
        TryCompress(sample, packed, QuickQuality, out int quick);
        return quick <= usual + (usual / 100) ? QuickQuality : Quality;
    }

    /// <summary>Replaces each distance from the next new string with its code.</summary>
    private static void MakeAbsolute(Span<long> distances)
    {
        long next = 0;
        foreach (ref long code in distances)
        {
            long distance = code;
            code = next - distance;
            next += Unsafe.BitCast<bool, byte>(distance == 0);
        }
    }

    /// <summary>
    /// Beyond the size of a usual part, the buffer grows with the bytes that come, and not with those announced.
    /// </summary>
    private static bool TryInflate(ReadOnlySpan<byte> packed, TextTable texts, int length)
    {
        var decoder = default(BrotliDecoder);
        try
        {
            for (int done = 0; ;)
            {
                int room = (int)Math.Min(length, (2L * done) + (2 * MostBytes));
                OperationStatus status = decoder.Decompress(
                    packed,
                    texts.Reserve(room)[done..room],
                    out int read,
                    out int written
                );
                packed = packed[read..];
                done += written;
                if (status != OperationStatus.DestinationTooSmall || room == length)
                {
                    return status == OperationStatus.Done && done == length && packed.IsEmpty;
                }
            }
        }
        finally
        {
            decoder.Dispose();
        }
    }
}
