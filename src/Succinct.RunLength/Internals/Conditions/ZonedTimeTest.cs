using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>A range of times, of which some may be local while a bound is in UTC, or the other way round.</summary>
/// <param name="boundKinds">The kinds of the bounds.</param>
/// <param name="byReading">The test for times that can be compared with the bounds as they are.</param>
/// <param name="byInstant">The test that converts each time.</param>
internal sealed class ZonedTimeTest(TimeKind boundKinds, KeyRangeTest byReading, IHeadTest byInstant) : IHeadTest
{
    /// <summary>Compares the instants of a local and a UTC time, and else the clock readings.</summary>
    public static int Compare(DateTime a, DateTime b) =>
        a.Kind != b.Kind && a.Kind != DateTimeKind.Unspecified && b.Kind != DateTimeKind.Unspecified
            ? a.ToUniversalTime().CompareTo(b.ToUniversalTime())
            : a.CompareTo(b);

    public bool? Judge(in Stretch stretch)
    {
        bool isPlain = stretch.Statistics.HasOneTimeKind && !(stretch.Statistics.TimeKind | boundKinds).Clash();
        return byReading.Judge(stretch.Statistics, isPlain ? 0 : TimeKinds.MostOffsetTicks);
    }

    public void Test(ScanField field, Selection candidates, Span<ulong> passes) =>
        ((TimeKinds.Of(field.Read()) | boundKinds).Clash() ? byInstant : byReading).Test(field, candidates, passes);
}
