using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Storage;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Saves a sealed page of integers as the words that it has in memory.</summary>
internal static class IntPageFormat
{
    public static void Write(PartWriter writer, in IntPage page, int count)
    {
        writer.WriteNumber((int)page.Kind);
        if (page.Kind == PageKind.Lines)
        {
            writer.WriteNumber(page.Words.Length);
            writer.WriteBytes(MemoryMarshal.AsBytes(page.Words.AsSpan()));
            return;
        }

        writer.WriteNumber(page.Width);
        if (page.Kind == PageKind.Dictionary)
        {
            writer.WriteNumber(page.Words.Length - page.Lowest);
            writer.WriteBytes(MemoryMarshal.AsBytes(page.Words.AsSpan((int)page.Lowest)));
        }
        else
        {
            BinaryPrimitives.WriteInt64LittleEndian(writer.Reserve(8), page.Lowest);
            writer.Advance(8);
        }

        writer.WriteBytes(FieldsOf(in page, count));
    }

    public static IntPage Read(PartReader reader, int count)
    {
        var kind = (PageKind)reader.ReadNumber(0, (int)PageKind.Lines, "the form of the heads");
        if (kind == PageKind.Lines)
        {
            ulong[] words = MemoryMarshal
                .Cast<byte, ulong>(reader.ReadBytes(8 * reader.ReadNumber(0, int.MaxValue, "the size of the heads")))
                .ToArray();
            return LinePage.IsSound(words, count)
                ? new IntPage { Words = words, Kind = kind }
                : throw reader.Damaged("the lines of the heads do not fit their size");
        }

        int width = (int)reader.ReadNumber(1, 64, "the width of the heads");
        IntPage page =
            kind == PageKind.Plain
                ? IntPage.Create(count, width, BinaryPrimitives.ReadInt64LittleEndian(reader.ReadBytes(8)))
                : ReadEntries(reader, count, width);
        Span<byte> fields = FieldsOf(in page, count);
        reader.ReadBytes(fields.Length).CopyTo(fields);
        if (kind == PageKind.Dictionary)
        {
            RequireCodesBelow(reader, in page, count, page.Words.Length - page.Lowest);
        }

        return page;
    }

    public static void RequireCodesBelow(PartReader reader, in IntPage page, int count, long limit)
    {
        for (int slot = 0; slot < count && page.Mask >= (ulong)limit; slot++)
        {
            if (page.FieldAt(slot) >= (ulong)limit)
            {
                throw reader.Damaged($"a head has the code {page.FieldAt(slot)}, and the dictionary has {limit} entries");
            }
        }
    }

    public static Span<byte> FieldsOf(in IntPage page, int count) =>
        MemoryMarshal.AsBytes(page.Words.AsSpan())[..(((count * page.Width) + 7) >> 3)];

    private static IntPage ReadEntries(PartReader reader, int count, int width)
    {
        int entries = (int)reader.ReadNumber(1, count, "the size of the dictionary");
        int start = Bits.Words((long)count * width);
        IntPage page = IntPage.Create(count, width, start, entries - 1) with { Kind = PageKind.Dictionary };
        reader.ReadBytes(8 * entries).CopyTo(MemoryMarshal.AsBytes(page.Words.AsSpan(start)));
        return page;
    }
}
