using System.Runtime.CompilerServices;
using Succinct.Internals.Storage;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Transforms;

namespace Succinct.RunLength.Internals.Encodings;

/// <summary>The two columns that a transform makes of a page. The second is left out where it is all zeros.</summary>
internal sealed class TransformedEncoding<TTransform>(TTransform transform, PageEncoding firsts, PageEncoding? seconds)
    : PageEncoding
    where TTransform : struct, ITransform<TTransform>
{
    public override long SizeInBytes =>
        Footprint.ObjectHeader + 16 + ((Unsafe.SizeOf<TTransform>() + 7) & ~7) + firsts.SizeInBytes + (seconds?.SizeInBytes ?? 0);

    public override long Get(int index) => transform.Join(firsts.Get(index), seconds?.Get(index) ?? 0);

    [SkipLocalsInit]
    public override void Decode(int index, Span<long> values)
    {
        Span<long> others = stackalloc long[seconds is null ? 0 : values.Length];
        firsts.Decode(index, values);
        seconds?.Decode(index, others);
        transform.Join(values, others);
    }

    public override PageEncoding EncodeLike(Span<long> values, int depth)
    {
        using var others = new Scratch(values.Length);
        transform.Split(values, others.Span);
        return new TransformedEncoding<TTransform>(
            transform,
            firsts.EncodeLike(values, depth + 1),
            !others.Span.ContainsAnyExcept(0)
                ? null
                : seconds?.EncodeLike(others.Span, depth + 1) ?? PageEncoder.Encode(others.Span, depth + 1)
        );
    }
}
