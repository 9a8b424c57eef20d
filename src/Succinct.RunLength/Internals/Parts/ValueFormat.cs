using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>The saved form of single values, and of tagged items.</summary>
internal static class ValueFormat
{
    /// <summary>UTF-8, or UTF-16 for a text with surrogates, which may be lone ones.</summary>
    public static void WriteString(this PartWriter writer, string? text)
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

    public static string? ReadString(this PartReader part)
    {
        long code = part.ReadNumber(0, uint.MaxValue, "a string's length");
        if (code % 2 == 0)
        {
            return code == 0 ? null : new string(MemoryMarshal.Cast<byte, char>(part.ReadBytes(code - 2)));
        }

        ReadOnlySpan<byte> bytes = part.ReadBytes(code / 2);
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : throw part.Damaged("a string is not UTF-8");
    }

    /// <summary>Writes a value that is not null, as its limbs' distances from another's.</summary>
    public static void WriteScalar(this PartWriter writer, FieldKind kind, in Scalar value, in Scalar origin = default)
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

    public static Scalar ReadScalar(this PartReader part, FieldKind kind, in Scalar origin = default)
    {
        if (kind == FieldKind.String)
        {
            return Scalar.Of(part.ReadString());
        }

        long low = origin.Low + part.ReadSigned("a value");
        long high = kind.LimbCount() > 1 ? origin.High + part.ReadSigned("a value") : 0;
        return ValueRanges.Allows(kind, low, high)
            ? new Scalar(true, low, high)
            : throw part.Damaged(ValueRanges.Describe("a default or a statistic", kind));
    }

    /// <summary>
    /// Writes a tag, the length of its content, and the content. A reader may skip an odd tag that it does not know.
    /// </summary>
    public static void WriteItem(this PartWriter writer, int tag, Action<PartWriter> write)
    {
        var content = new PartWriter();
        write(content);
        writer.WriteNumber(tag);
        writer.WriteNumber(content.Length);
        writer.WriteBytes(content.Body);
    }

    /// <summary>Reads all the rest as items.</summary>
    /// <param name="part">The bytes.</param>
    /// <param name="lastKnown">The greatest even tag that the caller knows.</param>
    public static ILookup<long, PartReader> ReadItems(this PartReader part, int lastKnown)
    {
        List<(long Tag, PartReader Content)> items = [];
        while (!part.Rest.IsEmpty)
        {
            long tag = part.ReadNumber(1, long.MaxValue, "a tag");
            items.Add(
                (
                    tag % 2 == 1 || tag <= lastKnown ? tag : throw NeedsNewer(part, $"an item with the tag {tag}"),
                    part.ReadSection()
                )
            );
        }

        return items.ToLookup(item => item.Tag, item => item.Content);
    }

    public static PartReader Item(this ILookup<long, PartReader> items, int tag, PartReader whole) =>
        items[tag].FirstOrDefault() ?? throw whole.Damaged($"the item with the tag {tag} is missing");

    public static PartReader ReadSection(this PartReader part) => part.ReadSection(part.ReadNumber(0, int.MaxValue, "a length"));

    public static InvalidDataException NeedsNewer(PartReader part, string what) =>
        new($"{(part.Path is null ? "The data" : $"'{part.Path}'")} has {what}, and needs a newer library.")
        {
            Data = { [nameof(NeedsNewer)] = true },
        };

    /// <summary>Whether an error is about data that is whole, and too new.</summary>
    public static bool IsNeedForNewer(InvalidDataException exception) => exception.Data.Contains(nameof(NeedsNewer));
}
