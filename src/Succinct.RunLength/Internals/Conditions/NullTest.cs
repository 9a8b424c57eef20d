using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Finds the heads that are null.</summary>
internal sealed class NullTest : IHeadTest
{
    public bool? Judge(in Stretch stretch) =>
        stretch.Statistics.NullCount == 0 ? false
        : stretch.Statistics.NullCount == stretch.End - stretch.Start ? true
        : null;

    public void Test(ScanField field, Selection candidates, Span<ulong> passes)
    {
        ReadOnlySpan<byte> nulls = field.Read().Nulls;
        for (int run = 0; run < nulls.Length; run++)
        {
            passes[run >> 6] |= (ulong)nulls[run] << run;
        }
    }
}
