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

    public static void Read(PartReader part, Schema schema, RunBatch batch)
    {
        if (schema.IsInteger())
        {
            ReadIntegers(part, batch.Low);
            return;
        }

        int size = schema.Fields[0].Size;
        string?[]? strings = size == 0 ? LegacyRuns.ReadStrings(part, batch.Count) : null;
        int count = strings?.Length ?? (int)part.ReadNumber(1, batch.Count, "the number of values");
        ReadOnlySpan<byte> values = part.ReadBytes((long)count * size);
        Span<long> codes = batch.Low;
        Sequences.CountUp(codes, 0);
        if (count < batch.Count)
        {
            ReadFields(part, Bits.WidthFor(count), 0, codes);
            TextColumn.RequireCodes(part, codes, count);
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

    private static void ReadFields(PartReader part, int width, long origin, Span<long> values) =>
        BitFields.Unpack(ref part.ReadWords((long)values.Length * width), 0, width, origin, values);

    private static void ReadIntegers(PartReader part, Span<long> values)
    {
        var form = (Form)part.ReadNumber(0, (int)Form.Lines, "the form of the heads");
        if (form == Form.Lines)
        {
            ReadLines(part, values);
            return;
        }

        int width = (int)part.ReadNumber(1, 64, "the width of the heads");
        if (form == Form.Packed)
        {
            ReadFields(part, width, BinaryPrimitives.ReadInt64LittleEndian(part.ReadBytes(8)), values);
            return;
        }

        long[] entries = MemoryMarshal
            .Cast<byte, long>(part.ReadBytes(8 * part.ReadNumber(1, values.Length, "the size of the dictionary")))
            .ToArray();
        ReadFields(part, width, 0, values);
        TextColumn.RequireCodes(part, values, entries.Length);
        foreach (ref long value in values)
        {
            value = entries[value];
        }
    }

    private static void ReadLines(PartReader part, Span<long> values)
    {
        ulong[] words = MemoryMarshal
            .Cast<byte, ulong>(part.ReadBytes(8 * part.ReadNumber(0, int.MaxValue, "the size of the heads")))
            .ToArray();
        int lines = (values.Length + LineLength - 1) / LineLength;
        if (
            words.Length < (2 * lines) + 4
            || SumAt(0) != 0
            || words.Length != (2 * lines) + 4 + (2 * SumAt(lines))
            || Enumerable.Range(0, lines).Any(line => SumAt(line + 1) - SumAt(line) is < 0 or > 64)
        )
        {
            throw part.Damaged("the lines of the heads do not fit their size");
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
