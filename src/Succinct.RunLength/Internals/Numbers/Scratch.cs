using System.Buffers;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Numbers with any contents, borrowed from the shared pool, so that sealing a page leaves no garbage.</summary>
internal readonly ref struct Scratch(int length)
{
    private readonly long[] _array = ArrayPool<long>.Shared.Rent(length);

    public Span<long> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<long>.Shared.Return(_array);
}
