namespace Succinct.RunLength.Internals.Fields;

/// <summary>One value of a field, whose kind is known from elsewhere: its limbs, or its text. The default is null.</summary>
internal readonly record struct Scalar(bool IsPresent, long Low, long High = 0, string? Text = null)
{
    public Int128 Whole => new((ulong)High, (ulong)Low);

    public double Real => BitConverter.Int64BitsToDouble(Low);

    public decimal Decimal => DecimalLimbs.ToDecimal(Low, High);

    public static Scalar Of(string? text) => new(text is not null, 0, 0, text);

    public static Scalar Of(Int128 value) => new(true, (long)value, (long)(value >> 64));

    /// <remarks>Processors differ in the NaN that arithmetic gives.</remarks>
    public static Scalar Of(double value) => new(true, double.IsNaN(value) ? -1L << 51 : BitConverter.DoubleToInt64Bits(value));

    public static Scalar Of(decimal value)
    {
        (long low, long high) = DecimalLimbs.Of(value);
        return new Scalar(true, low, high);
    }
}
