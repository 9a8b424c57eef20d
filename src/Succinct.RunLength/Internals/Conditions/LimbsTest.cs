using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Finds the heads that have the two limbs of a value, by searching for the first a vector at a time.</summary>
internal sealed class LimbsTest(Scalar value, Func<Stretch, bool?> judge) : IHeadTest
{
    public bool? Judge(in Stretch stretch) => judge(stretch);

    public void Test(ScanField field, Selection candidates, Span<ulong> passes)
    {
        RunSlice runs = field.Read();
        for (int run = 0; runs.Low[run..].IndexOf(value.Low) is >= 0 and int gap; run++)
        {
            run += gap;
            if (runs.High[run] == value.High && (runs.Nulls.IsEmpty || runs.Nulls[run] == 0))
            {
                passes[run >> 6] |= 1UL << run;
            }
        }
    }
}
