using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals.Numbers;

/// <summary>Small integers, some of which may be null, and a table of what has been learnt of each different one.</summary>
internal readonly ref struct Codes
{
    private readonly Scratch _table;
    private readonly Scratch _merged;
    private readonly ReadOnlySpan<long> _codes;
    private readonly long _least;

    /// <param name="codes">The integers.</param>
    /// <param name="nulls">1 for each null, or none.</param>
    /// <param name="least">The start of their range.</param>
    /// <param name="count">Its size.</param>
    public Codes(ReadOnlySpan<long> codes, ReadOnlySpan<byte> nulls, long least, int count)
    {
        _table = new Scratch(count + 1);
        _merged = new Scratch(nulls.Length);
        _table.Span.Fill(-1);
        _least = least;
        Span<long> merged = _merged.Span;
        for (int i = 0; i < nulls.Length; i++)
        {
            // Null takes the code after the last.
            merged[i] = codes[i] + ((least + count - codes[i]) & -(long)nulls[i]);
        }

        _codes = nulls.IsEmpty ? codes : merged;
    }

    /// <summary>Looks up the codes from an index on, and returns the index of the first that is not known, or the end.</summary>
    public int Map(int index, Span<int> answers) => index + Map(_codes[index..], _table.Span, _least, answers[index..]);

    /// <summary>Notes an answer, which is not negative, for the code at an index.</summary>
    public void Learn(int index, int answer) => _table.Span[(int)(_codes[index] - _least)] = answer;

    public void Dispose()
    {
        _table.Dispose();
        _merged.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Map(ReadOnlySpan<long> codes, ReadOnlySpan<long> table, long least, Span<int> answers)
    {
        ref int answer = ref MemoryMarshal.GetReference(answers[..codes.Length]);
        for (int i = 0; i < codes.Length; i++)
        {
            long known = table[(int)(codes[i] - least)];
            if (known < 0)
            {
                return i;
            }

            Unsafe.Add(ref answer, i) = (int)known;
        }

        return codes.Length;
    }
}
