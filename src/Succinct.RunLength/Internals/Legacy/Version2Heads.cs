using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Coding;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Legacy;

/// <summary>Reads the heads of a part of format version 2. docs/saved-vectors.md specifies it.</summary>
internal static class Version2Heads
{
    private const int LineLength = 128;
    private const int SumBits = 13;

    private enum Form
    {
        Packed,
        Dictionary,
        Lines,
    }

    public static void Read(FrameReader frame, Schema schema, RunBatch batch)
    {
        if (schema.IsInteger())
        {
            ReadIntegers(frame, batch.Low);
            return;
        }

        int size = schema.Fields[0].Size;
        string?[]? strings = size == 0 ? LegacyRuns.ReadStrings(frame, batch.Count) : null;
        int count = strings?.Length ?? (int)frame.ReadNumber(1, batch.Count, "the number of values");
        ReadOnlySpan<byte> values = frame.ReadBytes((long)count * size);
        Span<long> codes = batch.Low;
        Sequences.CountUp(codes, 0);
        if (count < batch.Count)
        {
            ReadFields(frame, Bits.WidthFor(count), 0, codes);
            TextColumn.RequireCodes(frame, codes, count);
        }

        for (int run = 0; run < codes.Length && size > 0; run++)
        {
            ReadOnlySpan<byte> value = values.Slice((int)codes[run] * size, size);
            for (int limb = 0; limb < batch.LimbCount; limb++)
            {
                batch.Limb(limb)[run] = IndexLayout.ReadNumber(value[(8 * limb)..Math.Min(size, 8 * (limb + 1))]);
            }
        }

        if (strings is not null)
        {
            LegacyRuns.SetStrings(batch, strings);
        }
    }

    private static void ReadFields(FrameReader frame, int width, long origin, Span<long> values) =>
        BitFields.Unpack(ref frame.ReadWords((long)values.Length * width), 0, width, origin, values);

    private static void ReadIntegers(FrameReader frame, Span<long> values)
    {
        var form = (Form)frame.ReadNumber(0, (int)Form.Lines, "the form of the heads");
        if (form == Form.Lines)
        {
            ReadLines(frame, values);
            return;
        }

        int width = (int)frame.ReadNumber(1, 64, "the width of the heads");
        if (form == Form.Packed)
        {
            ReadFields(frame, width, BinaryPrimitives.ReadInt64LittleEndian(frame.ReadBytes(8)), values);
            return;
        }

        long[] entries = MemoryMarshal
            .Cast<byte, long>(frame.ReadBytes(8 * frame.ReadNumber(1, values.Length, "the size of the dictionary")))
            .ToArray();
        ReadFields(frame, width, 0, values);
        TextColumn.RequireCodes(frame, values, entries.Length);
        foreach (ref long value in values)
        {
            value = entries[value];
        }
    }

    private static void ReadLines(FrameReader frame, Span<long> values)
    {
        ulong[] words = MemoryMarshal
            .Cast<byte, ulong>(frame.ReadBytes(8 * frame.ReadNumber(0, int.MaxValue, "the size of the heads")))
            .ToArray();
        int lines = (values.Length + LineLength - 1) / LineLength;
        if (
            words.Length < (2 * lines) + 4
            || SumAt(0) != 0
            || words.Length != (2 * lines) + 4 + (2 * SumAt(lines))
            || Enumerable.Range(0, lines).Any(line => SumAt(line + 1) - SumAt(line) is < 0 or > 64)
        )
        {
            throw frame.Damaged("the lines of the heads do not fit their size");
        }

        for (int line = 0; line < lines; line++)
        {
            Span<long> own = values[(line * LineLength)..Math.Min(values.Length, (line + 1) * LineLength)];
            BitFields.Unpack(
                ref words[0],
                (lines + 1L + SumAt(line)) * LineLength,
                SumAt(line + 1) - SumAt(line),
                (long)words[2 * line],
                own
            );
            for (int index = 0; index < own.Length; index++)
            {
                own[index] += (((long)words[(2 * line) + 1] >> SumBits) * index) >> 7;
            }
        }

        int SumAt(int line) => (int)(words[(2 * line) + 1] & Bits.Mask(SumBits));
    }
}
