namespace Succinct.RunLength.Internals.Fields;

/// <summary>The changes of a number's kind that lose nothing.</summary>
internal static class Widening
{
    public static bool IsExact(FieldKind from, FieldKind to) =>
        from == to
        || (from.IsReal() && to.IsReal() && to > from)
        || (
            from.IsWhole()
            && (to.IsWhole() || to.IsReal() || to is FieldKind.Int128 or FieldKind.UInt128 or FieldKind.Decimal)
            && to.Size() > from.Size()
            && (from.IsUnsigned() || !to.IsUnsigned())
        );

    public static double RealOf(FieldKind kind, long limb) =>
        kind == FieldKind.Double ? BitConverter.Int64BitsToDouble(limb)
        : kind == FieldKind.Single ? BitConverter.Int32BitsToSingle((int)limb)
        : kind == FieldKind.Half ? (double)BitConverter.Int16BitsToHalf((short)limb)
        : limb;

    public static Int128 WholeOf(FieldKind kind, long limb) => kind == FieldKind.UInt64 ? (ulong)limb : (Int128)limb;

    public static Scalar Apply(FieldKind from, FieldKind to, Scalar value) =>
        from == to || !value.IsPresent
            ? value
            : to switch
            {
                FieldKind.Double => new(true, BitConverter.DoubleToInt64Bits(RealOf(from, value.Low))),
                FieldKind.Single => new(true, BitConverter.SingleToInt32Bits((float)RealOf(from, value.Low))),
                FieldKind.Half => new(true, BitConverter.HalfToInt16Bits((Half)value.Low)),
                FieldKind.Decimal => Scalar.Of((decimal)WholeOf(from, value.Low)),
                FieldKind.Int128 or FieldKind.UInt128 => Scalar.Of(WholeOf(from, value.Low)),
                _ => value,
            };

    public static void Apply(FieldKind from, FieldKind to, RunBatch batch)
    {
        // The limb of an integer is its value, whatever its width.
        if (from == to || to.IsWhole())
        {
            return;
        }

        batch.SetLimbCount(to.LimbCount());
        Span<long> low = batch.Low;
        Span<long> high = batch.High;
        for (int run = 0; run < low.Length; run++)
        {
            Scalar wide = Apply(from, to, new Scalar(!batch.IsNull(run), low[run]));
            low[run] = wide.Low;
            if (!high.IsEmpty)
            {
                high[run] = wide.High;
            }
        }
    }
}
