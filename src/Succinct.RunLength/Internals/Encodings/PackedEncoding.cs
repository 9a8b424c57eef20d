using System.Runtime.CompilerServices;
using Succinct.Internals;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>Each value less the least, in one width. Equal values take no bits.</summary>
internal sealed class PackedEncoding : PageEncoding
{
    private readonly ulong[] _words;
    private readonly long _least;
    private readonly ulong _mask;
    private readonly int _width;

    public PackedEncoding(ReadOnlySpan<long> values, Extent extent)
    {
        (_least, _width, _mask, Count) = (extent.Least, extent.Width, BitFields.MaskOf(extent.Width), values.Length);
        _words = new ulong[Math.Max(2, PackedPage.Words(values.Length, _width))];
        BitFields.Pack(ref _words[0], 0, values, _least, _width);
    }

    public int Count { get; }

    public override long SizeInBytes => Footprint.ObjectHeader + 32 + Footprint.Of(_words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override long Get(int index) => _least + (long)Bits.Read(ref Bits.StartOf(_words), index * _width, _mask);

    public override void Decode(int index, Span<long> values) =>
        BitFields.Unpack(ref _words[0], index * _width, _width, _least, values);

    public override PageEncoding EncodeLike(Span<long> values, int depth) => new PackedEncoding(values, Extent.Of(values));

    /// <summary>Replaces each index with the value there.</summary>
    public void LookUp(Span<long> indices)
    {
        (long least, ulong mask, long width) = (_least, _mask, _width);
        ref ulong words = ref Bits.StartOf(_words);
        foreach (ref long index in indices)
        {
            index =
                least
                + (long)(
                    width <= Bits.WindowWidth
                        ? Bits.Window(ref words, index * width) & mask
                        : Bits.Read(ref words, index * width, mask)
                );
        }
    }
}
