using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Where a value lies in the bytes of an element. It moves such values to limbs and back.</summary>
/// <param name="Name">The field's name, after those of the structs around it.</param>
/// <param name="Kind">Its kind. <see cref="FieldKind.Bytes"/> stands for a struct that could not be looked into.</param>
/// <param name="Offset">Where its first 8 bytes start.</param>
/// <param name="Second">Where the rest of a value of 16 bytes starts.</param>
/// <param name="Presence">The byte that is 0 for null, or -1.</param>
internal sealed record Member(string Name, FieldKind Kind, int Offset, int Second, int Presence)
{
    /// <summary>Runtimes order a DateTimeOffset's two fields differently, and on 32-bit x86 no padding lies between them.</summary>
    private static readonly int TicksOffset = MemoryMarshal
        .AsBytes<DateTimeOffset>([new DateTimeOffset(0x0101_0101_0101_0101, TimeSpan.Zero)])
        .IndexOf(BitConverter.GetBytes(0x0101_0101_0101_0101));

    public bool IsNullable => Presence >= 0;

    private int FirstBytes => Math.Min(8, Kind.Size());

    private int SecondBytes => Kind == FieldKind.DateTimeOffset ? sizeof(int) : Kind.Size() - FirstBytes;

    private int Start => SecondBytes > 0 ? Math.Min(Offset, Second) : Offset;

    private int End => Kind == FieldKind.Bytes ? int.MaxValue : Math.Max(Offset + FirstBytes, Second + SecondBytes);

    /// <summary>A value that starts at an offset, as this runtime lays it out.</summary>
    public static Member At(string name, FieldKind kind, int offset, int presence) =>
        kind == FieldKind.DateTimeOffset && TicksOffset > 0
            ? new(name, kind, offset + TicksOffset, offset, presence)
            : new(name, kind, offset, kind.Size() > 8 ? offset + 8 : 0, presence);

    /// <summary>The value of an element that is nothing else, or is a nullable of it.</summary>
    public static Member Sole(FieldKind kind, int size) =>
        At(Schema.PlainName, kind, size - kind.Size(), size > kind.Size() ? 0 : -1);

    public bool FitsIn(int size) => Offset + FirstBytes <= size && Second + SecondBytes <= size && Presence < size;

    /// <summary>Whether two values may share bytes, as in a union. The size of an opaque one is not known.</summary>
    public bool MayOverlap(Member other) => Start < other.End && other.Start < End;

    /// <summary>Reads the value of each element. A null has limbs of 0.</summary>
    /// <param name="elements">The first element.</param>
    /// <param name="stride">The bytes from one element to the next.</param>
    /// <param name="low">Gets the first limbs.</param>
    /// <param name="high">Gets the second limbs, if the kind has them.</param>
    /// <param name="nulls">Gets 1 for null and else 0, if the value is nullable.</param>
    public void Gather(ref byte elements, int stride, Span<long> low, Span<long> high, Span<byte> nulls)
    {
        ref byte first = ref Unsafe.Add(ref elements, Offset);
        switch (Kind.Size(), Kind.IsUnsigned())
        {
            case (1, false):
                Load<sbyte>(ref first, stride, low);
                break;
            case (1, true):
                Load<byte>(ref first, stride, low);
                break;
            case (2, false):
                Load<short>(ref first, stride, low);
                break;
            case (2, true):
                Load<ushort>(ref first, stride, low);
                break;
            case (4, false):
                Load<int>(ref first, stride, low);
                break;
            case (4, true):
                Load<uint>(ref first, stride, low);
                break;
            default:
                Load<long>(ref first, stride, low);
                break;
        }

        // .NET 8 keeps the minutes in 16 bits, and leaves the next 16 to chance.
        if (Kind == FieldKind.DateTimeOffset)
        {
            Load<short>(ref Unsafe.Add(ref elements, Second), stride, high);
        }
        else if (Kind.Size() > 8)
        {
            Load<long>(ref Unsafe.Add(ref elements, Second), stride, high);
        }

        for (int i = 0; Kind == FieldKind.Decimal && i < low.Length; i++)
        {
            DecimalLimbs.ToCommonScale(ref low[i], ref high[i]);
        }

        for (int i = 0; Kind == FieldKind.Boolean && i < low.Length; i++)
        {
            low[i] = low[i] != 0 ? 1 : 0;
        }

        if (IsNullable)
        {
            ref byte presence = ref Unsafe.Add(ref elements, Presence);
            for (int i = 0; i < low.Length; i++)
            {
                int isNull = Unsafe.Add(ref presence, (nint)i * stride) == 0 ? 1 : 0;
                nulls[i] = (byte)isNull;
                low[i] &= isNull - 1;
            }

            for (int i = 0; Kind.Size() > 8 && i < low.Length; i++)
            {
                high[i] &= nulls[i] - 1;
            }
        }
    }

    /// <summary>Reads the value of each run of a batch of bytes. The spans may be the batch's own.</summary>
    public void Gather(RunBatch elements, int limbCount, Span<long> low, Span<long> high, Span<byte> nulls)
    {
        using var scratch = new Scratch(elements.Count * limbCount);
        Span<long> rows = scratch.Span;
        for (int limb = 0; limb < limbCount; limb++)
        {
            ReadOnlySpan<long> column = elements.Limb(limb);
            for (int run = 0; run < column.Length; run++)
            {
                rows[(run * limbCount) + limb] = column[run];
            }
        }

        Gather(ref MemoryMarshal.AsBytes(rows)[0], 8 * limbCount, low, high, nulls);
    }

    /// <summary>Undoes <see cref="Gather(ref byte, int, Span{long}, Span{long}, Span{byte})"/>. No flags stand for no nulls.</summary>
    public void Scatter(ref byte elements, int stride, ReadOnlySpan<long> low, ReadOnlySpan<long> high, ReadOnlySpan<byte> nulls)
    {
        ref byte first = ref Unsafe.Add(ref elements, Offset);
        switch (Kind.Size())
        {
            case 1:
                Store<byte>(ref first, stride, low);
                break;
            case 2:
                Store<short>(ref first, stride, low);
                break;
            case 4:
                Store<int>(ref first, stride, low);
                break;
            case 8:
                Store<long>(ref first, stride, low);
                break;
            default:
                StoreWide(ref elements, stride, low, high);
                break;
        }

        if (IsNullable)
        {
            ref byte presence = ref Unsafe.Add(ref elements, Presence);
            for (int i = 0; i < low.Length; i++, presence = ref Unsafe.Add(ref presence, i < low.Length ? stride : 0))
            {
                presence = nulls.IsEmpty ? (byte)1 : (byte)(nulls[i] ^ 1);
            }
        }
    }

    private static void Load<TRaw>(ref byte first, int stride, Span<long> limbs)
        where TRaw : unmanaged, IBinaryInteger<TRaw>
    {
        if (typeof(TRaw) == typeof(long) && stride == sizeof(long))
        {
            Sequences.Copy(MemoryMarshal.CreateSpan(ref Unsafe.As<byte, long>(ref first), limbs.Length), limbs);
            return;
        }

        nint offset = 0;
        foreach (ref long limb in limbs)
        {
            limb = long.CreateTruncating(Unsafe.ReadUnaligned<TRaw>(ref Unsafe.Add(ref first, offset)));
            offset += stride;
        }
    }

    private static void Store<TRaw>(ref byte first, int stride, ReadOnlySpan<long> limbs)
        where TRaw : unmanaged, IBinaryInteger<TRaw>
    {
        if (typeof(TRaw) == typeof(long) && stride == sizeof(long))
        {
            Sequences.Copy(limbs, MemoryMarshal.CreateSpan(ref Unsafe.As<byte, long>(ref first), limbs.Length));
            return;
        }

        nint offset = 0;
        foreach (long limb in limbs)
        {
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref first, offset), TRaw.CreateTruncating(limb));
            offset += stride;
        }
    }

    private void StoreWide(ref byte elements, int stride, ReadOnlySpan<long> low, ReadOnlySpan<long> high)
    {
        for (int i = 0; i < low.Length; i++)
        {
            (long first, long second) = (low[i], high[i]);
            if (Kind == FieldKind.Decimal)
            {
                DecimalLimbs.ToOwnScale(ref first, ref second);
            }

            Unsafe.WriteUnaligned(ref Unsafe.Add(ref elements, ((nint)i * stride) + Offset), first);
            ref byte rest = ref Unsafe.Add(ref elements, ((nint)i * stride) + Second);
            if (Kind == FieldKind.DateTimeOffset)
            {
                Unsafe.WriteUnaligned(ref rest, (int)second);
            }
            else
            {
                Unsafe.WriteUnaligned(ref rest, second);
            }
        }
    }
}
