using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals;

/// <summary>Makes arrays of numbers, bools and times in bulk, from their limbs.</summary>
internal sealed class LimbArrays
{
    private readonly ArrowBuffer.Builder<byte> _bytes = new();
    private long[] _limbs = [];
    private byte[] _nulls = [];
    private int _count;

    public Span<long> Low => _limbs.AsSpan(0, _count);

    public Span<long> High => _limbs.AsSpan(_count, _count);

    /// <summary>1 for each null, and else 0.</summary>
    public Span<byte> Nulls => _nulls.AsSpan(0, _count);

    public static bool Covers(FieldKind kind) =>
        kind.IsWhole() || kind.IsReal() || kind == FieldKind.Boolean || TimeSurvey.Covers(kind);

    /// <summary>A bit for each flag that has a value.</summary>
    public static ArrowBuffer BitsOf<TFlag>(ReadOnlySpan<TFlag> flags, TFlag set)
        where TFlag : IEqualityOperators<TFlag, TFlag, bool>
    {
        byte[] bits = new byte[((flags.Length + 63) / 64) * 8];
        for (int i = 0; i < flags.Length; i++)
        {
            bits[i >> 3] |= (byte)((flags[i] == set ? 1 : 0) << (i & 7));
        }

        return new ArrowBuffer(bits);
    }

    public void Gather<T>(ReadOnlySpan<T> values)
    {
        (_limbs, _nulls) =
            _nulls.Length < values.Length ? (new long[2 * values.Length], new byte[values.Length]) : (_limbs, _nulls);
        _count = values.Length;
        FieldCodec<T>.Member!.Gather(ref FieldCodec<T>.FirstByte(values), Unsafe.SizeOf<T>(), Low, High, Nulls);
    }

    /// <summary>An array of what was gathered. It overwrites the limbs.</summary>
    public IArrowArray Build(FieldKind kind, IArrowType type)
    {
        int nullCount = Nulls.Count((byte)1);
        ArrowBuffer validity = nullCount == 0 ? ArrowBuffer.Empty : BitsOf<byte>(Nulls, 0);
        if (TimeSurvey.Covers(kind))
        {
            TimeSurvey.Convert(kind, type is StructType both ? both.Fields[0].DataType : type, Low, Nulls);
        }

        ArrayData data = type is StructType parts
            ? new(
                type,
                _count,
                nullCount,
                0,
                [validity],
                [Child(parts.Fields[0].DataType, Narrow(Low, 8)), Child(Int16Type.Default, Narrow(High, 2))]
            )
            : new(
                type,
                _count,
                nullCount,
                0,
                [validity, kind == FieldKind.Boolean ? BitsOf<long>(Low, 1) : Narrow(Low, kind.Size())]
            );
        return ArrowArrayFactory.BuildArray(data);

        ArrayData Child(IArrowType own, ArrowBuffer values) => new(own, _count, 0, 0, [ArrowBuffer.Empty, values]);
    }

    private ArrowBuffer Narrow(ReadOnlySpan<long> limbs, int size) =>
        size switch
        {
            1 => Narrow<byte>(limbs),
            2 => Narrow<short>(limbs),
            4 => Narrow<int>(limbs),
            _ => Narrow<long>(limbs),
        };

    private ArrowBuffer Narrow<TRaw>(ReadOnlySpan<long> limbs)
        where TRaw : unmanaged, IBinaryInteger<TRaw>
    {
        Span<TRaw> values = MemoryMarshal.Cast<byte, TRaw>(_bytes.Resize(limbs.Length * Unsafe.SizeOf<TRaw>()).Span)[
            ..limbs.Length
        ];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = TRaw.CreateTruncating(limbs[i]);
        }

        return _bytes.Build();
    }
}
