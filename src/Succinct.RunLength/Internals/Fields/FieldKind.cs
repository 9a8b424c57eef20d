using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The logical type of a stored value. Files hold these numbers.</summary>
internal enum FieldKind : byte
{
    /// <summary>Any other unmanaged type, as the bytes that the runtime gives it.</summary>
    Bytes,
    Boolean,
    Char,
    SByte,
    Byte,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Int128,
    UInt128,
    Half,
    Single,
    Double,
    Decimal,
    Guid,
    DateTime,
    DateTimeOffset,
    DateOnly,
    TimeOnly,
    TimeSpan,
    String,

    // Only declared fields have the further kinds. They are stored as columns of the kinds above.
    Binary,
    Record,
    List,
    Map,
}

/// <summary>Work that needs the type of a kind of value.</summary>
internal interface IKindVisitor<out TResult>
{
    TResult Visit<T>()
        where T : struct;
}

internal static class FieldKinds
{
    private static readonly Type?[] Types =
    [
        null,
        typeof(bool),
        typeof(char),
        typeof(sbyte),
        typeof(byte),
        typeof(short),
        typeof(ushort),
        typeof(int),
        typeof(uint),
        typeof(long),
        typeof(ulong),
        typeof(Int128),
        typeof(UInt128),
        typeof(Half),
        typeof(float),
        typeof(double),
        typeof(decimal),
        typeof(Guid),
        typeof(DateTime),
        typeof(DateTimeOffset),
        typeof(DateOnly),
        typeof(TimeOnly),
        typeof(TimeSpan),
        typeof(string),
    ];

    private static ReadOnlySpan<byte> Sizes => [0, 1, 2, 1, 1, 2, 2, 4, 4, 8, 8, 16, 16, 2, 4, 8, 16, 16, 8, 16, 4, 8, 8, 0];

    /// <summary>The kind of a type that is not nullable. An enum has that of its integers.</summary>
    public static FieldKind Of(Type type) =>
        type.IsEnum ? Of(Enum.GetUnderlyingType(type))
        : type == typeof(nint) ? (nint.Size == 8 ? FieldKind.Int64 : FieldKind.Int32)
        : type == typeof(nuint) ? (nint.Size == 8 ? FieldKind.UInt64 : FieldKind.UInt32)
        : (FieldKind)Math.Max(0, Array.IndexOf(Types, type));

    public static Type? ToType(this FieldKind kind) =>
        kind == FieldKind.Binary ? typeof(byte[])
        : kind.IsNested() ? typeof(object)
        : Types[(int)kind];

    /// <summary>Whether it is bytes, a record, a list or a dictionary.</summary>
    public static bool IsNested(this FieldKind kind) => kind > FieldKind.String;

    /// <summary>Calls a visitor with the type of a kind from bool to TimeSpan.</summary>
    public static TResult Accept<TResult>(this FieldKind kind, IKindVisitor<TResult> visitor) =>
        kind switch
        {
            FieldKind.Boolean => visitor.Visit<bool>(),
            FieldKind.Char => visitor.Visit<char>(),
            FieldKind.SByte => visitor.Visit<sbyte>(),
            FieldKind.Byte => visitor.Visit<byte>(),
            FieldKind.Int16 => visitor.Visit<short>(),
            FieldKind.UInt16 => visitor.Visit<ushort>(),
            FieldKind.Int32 => visitor.Visit<int>(),
            FieldKind.UInt32 => visitor.Visit<uint>(),
            FieldKind.Int64 => visitor.Visit<long>(),
            FieldKind.UInt64 => visitor.Visit<ulong>(),
            FieldKind.Int128 => visitor.Visit<Int128>(),
            FieldKind.UInt128 => visitor.Visit<UInt128>(),
            FieldKind.Half => visitor.Visit<Half>(),
            FieldKind.Single => visitor.Visit<float>(),
            FieldKind.Double => visitor.Visit<double>(),
            FieldKind.Decimal => visitor.Visit<decimal>(),
            FieldKind.Guid => visitor.Visit<Guid>(),
            FieldKind.DateTime => visitor.Visit<DateTime>(),
            FieldKind.DateTimeOffset => visitor.Visit<DateTimeOffset>(),
            FieldKind.DateOnly => visitor.Visit<DateOnly>(),
            FieldKind.TimeOnly => visitor.Visit<TimeOnly>(),
            FieldKind.TimeSpan => visitor.Visit<TimeSpan>(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "It is no kind of struct."),
        };

    /// <summary>The bytes of a value in memory.</summary>
    public static int Size(this FieldKind kind) =>
        kind == FieldKind.DateTimeOffset ? Unsafe.SizeOf<DateTimeOffset>() : kind.IsNested() ? 0 : Sizes[(int)kind];

    public static int LimbCount(this FieldKind kind) => kind.Size() > 8 ? 2 : 1;

    /// <summary>Whether it is an integer of up to 64 bits.</summary>
    public static bool IsWhole(this FieldKind kind) => kind is >= FieldKind.SByte and <= FieldKind.UInt64;

    public static bool IsReal(this FieldKind kind) => kind is >= FieldKind.Half and <= FieldKind.Double;

    public static bool IsUnsigned(this FieldKind kind) =>
        kind
            is FieldKind.Boolean
                or FieldKind.Char
                or FieldKind.Byte
                or FieldKind.UInt16
                or FieldKind.UInt32
                or FieldKind.UInt64
                or FieldKind.UInt128;
}
