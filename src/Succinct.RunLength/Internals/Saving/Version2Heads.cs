using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Reads the heads of a part of format version 2. docs/saved-vectors.md specifies it.</summary>
internal static class Version2Heads<T>
{
    private const int LineLength = 128;
    private const int SumBits = 13;

    private enum Form
    {
        Packed,
        Dictionary,
        Lines,
    }

    public static void Read(PartReader part, Span<T> heads)
    {
        using var scratch = new Scratch(heads.Length);
        if (Element<T>.IsInteger)
        {
            ReadIntegers(part, scratch.Span);
            HeadFormat<T>.Join(part, scratch.Span, heads);
            return;
        }

        T[] values = ValueFormat<T>.ReadList(part, heads.Length);
        if (values.Length == heads.Length)
        {
            values.CopyTo(heads);
            return;
        }

        ReadFields(part, Bits.WidthFor(values.Length), 0, scratch.Span);
        HeadFormat<T>.LookUp(part, scratch.Span, values, heads);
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
        HeadFormat<long>.LookUp(part, values, entries, values);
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
