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

    /// <summary>Whether the function may also be given values that no candidate has. A user's may not.</summary>
    public bool TakesAnyValue { get; init; } = true;

    /// <summary>For strings: what gives the function's answers, and spares making objects.</summary>
    public TextSearch? Search { get; init; }

    public bool? Judge(in Stretch stretch) => judge?.Invoke(stretch);

    public bool? Preview(ScanField field)
    {
        if (!TakesAnyValue || predicate is not Func<string?, bool> test || typeof(T) != typeof(string))
        {
            return null;
        }

        bool verdict = false;
        return field.TryPreview(AreAlike) ? verdict : null;

        bool AreAlike(TextTable texts, bool hasNulls)
        {
            verdict = hasNulls ? test(null) : Search?.IsIn(texts, 0) ?? test(texts[0]);
            for (int code = 0; code < texts.Count; code++)
            {
                if ((Search?.IsIn(texts, code) ?? test(texts[code])) != verdict)
                {
                    return false;
                }
            }

            return true;
        }
    }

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
        RunSlice runs = field.Read();
        using var codes = new Codes(runs.Low, runs.Nulls, least: 0, runs.Texts.Count);
        using var room = new PooledArray<int>();
        Span<int> outcomes = room.Take(64 * passes.Length);
        ReadOnlySpan<long> ends = candidates.IsFull || TakesAnyValue ? default : field.ReadEnds();
        for (int run = codes.Map(0, outcomes); run < runs.Count; run = codes.Map(run + 1, outcomes))
        {
            if (ends.IsEmpty || candidates.Overlaps(run == 0 ? 0 : ends[run - 1], ends[run]))
            {
                bool isNull = !runs.Nulls.IsEmpty && runs.Nulls[run] != 0;
                bool isFound =
                    Search is null || isNull ? predicate(runs.HeadAt<T>(run)) : Search.IsIn(runs.Texts, (int)runs.Low[run]);
                codes.Learn(run, outcomes[run] = isFound ? 1 : 0);
            }
        }

        Bitmaps.Pack(outcomes, passes);
    }
}
