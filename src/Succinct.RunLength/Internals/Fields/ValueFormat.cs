using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The saved form of single values, and of tagged items.</summary>
internal static class ValueFormat
{
    /// <summary>UTF-8, or UTF-16 for a text with surrogates, which may be lone ones.</summary>
    public static void WriteString(this FrameWriter writer, string? text)
    {
        if (text is null)
        {
            writer.WriteNumber(0);
        }
        else if (text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            writer.WriteNumber(2 + (2L * text.Length));
            writer.WriteBytes(MemoryMarshal.AsBytes(text.AsSpan()));
        }
        else
        {
            int count = Encoding.UTF8.GetByteCount(text);
            writer.WriteNumber(1 + (2L * count));
            writer.Advance(Encoding.UTF8.GetBytes(text, writer.Reserve(count)));
        }
    }

    public static string? ReadString(this FrameReader frame)
    {
        long code = frame.ReadNumber(0, uint.MaxValue, "a string's length");
        if (code % 2 == 0)
        {
            return code == 0 ? null : new string(MemoryMarshal.Cast<byte, char>(frame.ReadBytes(code - 2)));
        }

        ReadOnlySpan<byte> bytes = frame.ReadBytes(code / 2);
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : throw frame.Damaged("a string is not UTF-8");
    }

    /// <summary>Writes a value that is not null, as its limbs' distances from another's.</summary>
    public static void WriteScalar(this FrameWriter writer, FieldKind kind, in Scalar value, in Scalar origin = default)
    {
        if (kind == FieldKind.String)
        {
            writer.WriteString(value.Text);
            return;
        }

        writer.WriteSigned(value.Low - origin.Low);
        if (kind.LimbCount() > 1)
        {
            writer.WriteSigned(value.High - origin.High);
        }
    }

    public static Scalar ReadScalar(this FrameReader frame, FieldKind kind, in Scalar origin = default)
    {
        if (kind == FieldKind.String)
        {
            return Scalar.Of(frame.ReadString());
        }

        long low = origin.Low + frame.ReadSigned("a value");
        long high = kind.LimbCount() > 1 ? origin.High + frame.ReadSigned("a value") : 0;
        return ValueRanges.Allows(kind, low, high)
            ? new Scalar(true, low, high)
            : throw frame.Damaged(ValueRanges.Describe("a default or a statistic", kind));
    }

    /// <summary>
    /// Writes a tag, the length of its content, and the content. A reader may skip an odd tag that it does not know.
    /// </summary>
    public static void WriteItem(this FrameWriter writer, int tag, Action<FrameWriter> write)
    {
        var content = new FrameWriter();
        write(content);
        writer.WriteNumber(tag);
        writer.WriteNumber(content.Length);
        writer.WriteBytes(content.Body);
    }

    /// <summary>Reads all the rest as items.</summary>
    /// <param name="frame">The bytes.</param>
    /// <param name="lastKnown">The greatest even tag that the caller knows.</param>
    public static ILookup<long, FrameReader> ReadItems(this FrameReader frame, int lastKnown)
    {
        List<(long Tag, FrameReader Content)> items = [];
        while (!frame.Rest.IsEmpty)
        {
            long tag = frame.ReadNumber(1, long.MaxValue, "a tag");
            items.Add(
                (
                    tag % 2 == 1 || tag <= lastKnown ? tag : throw NeedsNewer(frame, $"an item with the tag {tag}"),
                    frame.ReadSection()
                )
            );
        }

        return items.ToLookup(item => item.Tag, item => item.Content);
    }

    public static FrameReader Item(this ILookup<long, FrameReader> items, int tag, FrameReader whole) =>
        items[tag].FirstOrDefault() ?? throw whole.Damaged($"the item with the tag {tag} is missing");

    public static FrameReader ReadSection(this FrameReader frame) =>
        frame.ReadSection(frame.ReadNumber(0, int.MaxValue, "a length"));

    public static InvalidDataException NeedsNewer(FrameReader frame, string what) =>
        new($"{(frame.Path is null ? "The data" : $"'{frame.Path}'")} has {what}, and needs a newer library.")
        {
            Data = { [nameof(NeedsNewer)] = true },
        };

    /// <summary>Whether an error is about data that is whole, and too new.</summary>
    public static bool IsNeedForNewer(InvalidDataException exception) => exception.Data.Contains(nameof(NeedsNewer));
}
