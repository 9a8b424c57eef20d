using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Heads;

/// <summary>The decoded heads that an enumerator carries.</summary>
[InlineArray(LearnedBitVector.Window.Size)]
internal struct HeadWindow<T>
{
    private T _first;
}
