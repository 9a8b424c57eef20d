using System.Runtime.CompilerServices;
using Succinct.RunLength;

namespace Succinct.Tests.Records;

/// <summary>A record with every type of field.</summary>
[RunLengthRecord]
internal partial record struct EveryField(
    bool Flag,
    char Letter,
    sbyte Tiny,
    byte Byte,
    short Short,
    ushort Word,
    int Int,
    uint Count,
    long Long,
    ulong Size,
    Int128 Wide,
    UInt128 Huge,
    nint Native,
    Half Half,
    float Float,
    double Double,
    decimal Money,
    DayOfWeek Day,
    Guid Id,
    DateTime Time,
    DateTimeOffset Instant,
    DateOnly Date,
    TimeOnly Clock,
    TimeSpan Span,
    string Text,
    string? Note,
    bool? MaybeFlag,
    short? MaybeShort,
    double? MaybeDouble,
    decimal? MaybeMoney,
    DayOfWeek? MaybeDay,
    DateTimeOffset? MaybeInstant,
    Guid? MaybeId
)
{
    /// <summary>
    /// Any bits that a type allows, from one number. The later fields change more slowly, and so have longer runs.
    /// </summary>
    public static EveryField Of(long bits, int index)
    {
        long slow = index / 300;
        long ticks = (long)((ulong)bits % (ulong)(DateTime.MaxValue.Ticks + 1));
        var instant = new DateTimeOffset(
            Math.Clamp(ticks, TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay),
            TimeSpan.FromMinutes(bits % 841)
        );
        var money = new decimal(
            (int)bits,
            (int)(bits >> 32),
            bits % 7 == 0 ? (int)bits : 0,
            bits % 3 == 0,
            (byte)((ulong)bits % 29)
        );
        var id = Unsafe.BitCast<Int128, Guid>(new Int128((ulong)bits, (ulong)slow));
        return new(
            bits < 0,
            (char)bits,
            (sbyte)bits,
            (byte)bits,
            (short)bits,
            (ushort)bits,
            (int)bits,
            (uint)bits,
            bits,
            (ulong)bits,
            new((ulong)bits, 5),
            new((ulong)~bits, (ulong)bits),
            (nint)bits,
            BitConverter.Int16BitsToHalf((short)bits),
            BitConverter.Int32BitsToSingle((int)bits),
            BitConverter.Int64BitsToDouble(bits),
            money,
            (DayOfWeek)(bits % 9),
            id,
            new(ticks, (DateTimeKind)((ulong)bits % 3)),
            instant,
            DateOnly.FromDayNumber((int)(ticks / TimeSpan.TicksPerDay)),
            new(ticks % TimeSpan.TicksPerDay),
            new(bits),
            $"{bits % 50}{(char)(0xD7FF + (bits & 1))}",
            slow % 3 == 0 ? null : $"{slow}",
            bits % 3 == 0 ? null : slow % 2 == 0,
            slow % 2 == 0 ? null : (short)slow,
            bits % 4 == 0 ? null : bits % 999 / -10.0,
            bits % 2 == 0 ? null : money,
            slow % 4 == 0 ? null : DayOfWeek.Friday,
            bits % 5 == 0 ? null : instant,
            slow % 2 == 1 ? null : id
        );
    }
}
