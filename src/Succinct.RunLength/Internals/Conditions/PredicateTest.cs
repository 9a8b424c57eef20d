using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>Calls a function once for each run that has a candidate.</summary>
/// <param name="predicate">The function. It gets nulls too.</param>
/// <param name="judge">Tells of a stretch by its statistics, if anything can.</param>
internal sealed class PredicateTest<T>(Func<T, bool> predicate, Func<Stretch, bool?>? judge = null) : IHeadTest
{
    private T[] _heads = [];
    private (T Head, bool Passes)? _last;

    /// <summary>Whether a string is tested once for each of its codes in a window, and not for each of its runs.</summary>
    public bool TestsCodes { get; init; } = true;

    public bool? Judge(in Stretch stretch) => judge?.Invoke(stretch);

    public void Test(ScanField field, Selection candidates, Span<ulong> passes)
    {
        if (TestsCodes && FieldCodec<T>.Kind == FieldKind.String)
        {
            TestCodes(field, candidates, passes);
            return;
        }

        ReadOnlySpan<T> heads = field.Read().Heads(ref _heads);
        ReadOnlySpan<long> ends = candidates.IsFull ? default : field.ReadEnds();
        int first = 0;

        // A window may start in the middle of a run.
        if (_last is (T before, bool passed) && ((RunSource<T>)field.Source).AreIdentical(before, heads[0]))
        {
            passes[0] = passed ? 1UL : 0;
            first = 1;
        }

        for (int run = first; run < heads.Length; run++)
        {
            if (ends.IsEmpty || candidates.Overlaps(run == 0 ? 0 : ends[run - 1], ends[run]))
            {
                passes[run >> 6] |= (predicate(heads[run]) ? 1UL : 0) << run;
            }
        }

        _last = ends.IsEmpty ? (heads[^1], (passes[^1] >> (heads.Length - 1) & 1) != 0) : null;
    }

    private void TestCodes(ScanField field, Selection candidates, Span<ulong> passes)
    {
        const long Unknown = -1;
        RunSlice runs = field.Read();
        ReadOnlySpan<long> codes = runs.Low;
        ReadOnlySpan<byte> nulls = runs.Nulls;
        ReadOnlySpan<long> ends = candidates.IsFull ? default : field.ReadEnds();

        // The last outcome is that of null.
        using var room = new Scratch(runs.TextCount + 1);
        Span<long> outcomes = room.Span;
        outcomes.Fill(Unknown);
        ulong word = 0;
        for (int run = 0; run < codes.Length; run++)
        {
            ref long outcome = ref outcomes[!nulls.IsEmpty && nulls[run] != 0 ? outcomes.Length - 1 : (int)codes[run]];
            if (outcome == Unknown && (ends.IsEmpty || candidates.Overlaps(run == 0 ? 0 : ends[run - 1], ends[run])))
            {
                outcome = predicate(runs.HeadAt<T>(run)) ? 1 : 0;
            }

            word = (run & 63) == 0 ? 0 : word;
            word |= (ulong)(outcome & 1) << run;
            passes[run >> 6] = word;
        }
    }
}
