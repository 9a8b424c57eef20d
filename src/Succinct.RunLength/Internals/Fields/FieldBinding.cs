using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>How a field that a program wants is made of what one schema has stored.</summary>
/// <param name="wanted">The field.</param>
/// <param name="number">The stored field, or -1 if there is none and the elements have a default.</param>
/// <param name="kind">The kind of the stored value.</param>
/// <param name="member">Where that value lies, if the stored field is a struct's bytes.</param>
internal sealed class FieldBinding(Field wanted, int number, FieldKind kind, Member? member)
{
    public Field Wanted => wanted;

    public int Number => number;

    public bool IsMissing => number < 0;

    /// <summary>Whether the stored field's statistics are about this value.</summary>
    public bool HasStatistics => number >= 0 && member is null;

    public Statistics Convert(in Statistics stored) => stored.Widen(kind, wanted.Kind);

    /// <summary>Fills a batch with one run of the default, if the field was not stored.</summary>
    public bool TryFillDefault(RunBatch batch, long start, long end)
    {
        if (IsMissing)
        {
            batch.Fill(start, end, wanted.Kind, wanted.Default ?? default);
        }

        return IsMissing;
    }

    /// <summary>Turns a batch of the stored field into one of the wanted field.</summary>
    /// <param name="batch">The runs.</param>
    /// <param name="size">The bytes of a stored element, if it is bytes.</param>
    public void Convert(RunBatch batch, int size)
    {
        if (member is not null)
        {
            Extract(batch, member);
        }

        Widening.Apply(kind, wanted.Kind, batch);
        if (member is not null && member != Member.Sole(member.Kind, size))
        {
            batch.JoinEqualRuns();
        }

        foreach (Member inner in wanted.Members)
        {
            for (int run = 0; inner.Kind == FieldKind.DateTimeOffset && run < batch.Count; run++)
            {
                ExtendMinutes(batch, run, inner.Second);
            }
        }
    }

    /// <summary>
    /// .NET 8 keeps the minutes of a DateTimeOffset in 16 bits, and .NET 10 in 32. To the first, the rest is padding.
    /// </summary>
    private static void ExtendMinutes(RunBatch batch, int run, int offset)
    {
        byte sign = (byte)((sbyte)ByteAt(batch, run, offset + 1) >> 7);
        ByteAt(batch, run, offset + 2) = ByteAt(batch, run, offset + 3) = sign;

        static ref byte ByteAt(RunBatch batch, int run, int offset) =>
            ref Unsafe.Add(ref Unsafe.As<long, byte>(ref batch.Limb(offset / 8)[run]), offset % 8);
    }

    private static void Extract(RunBatch batch, Member member)
    {
        int limbCount = batch.LimbCount;
        using var rows = new Scratch(batch.Count * limbCount);
        Span<long> elements = rows.Span;
        for (int limb = 0; limb < limbCount; limb++)
        {
            ReadOnlySpan<long> column = batch.Limb(limb);
            for (int run = 0; run < column.Length; run++)
            {
                elements[(run * limbCount) + limb] = column[run];
            }
        }

        batch.SetLimbCount(member.Kind.LimbCount());
        batch.HasNulls = member.IsNullable;
        member.Gather(ref MemoryMarshal.AsBytes(elements)[0], 8 * limbCount, batch.Low, batch.High, batch.Nulls);
    }
}
