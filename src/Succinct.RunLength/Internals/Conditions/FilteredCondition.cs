using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>A search for some values that asks a part's filter before the part is read.</summary>
/// <param name="scan">The scan.</param>
/// <param name="field">The field.</param>
/// <param name="search">Finds the values.</param>
/// <param name="hashes">Their hashes.</param>
/// <param name="timeKinds">Their kinds, if they are times that also equal other clock readings of another kind.</param>
internal sealed class FilteredCondition(Scan scan, ScanField field, IScanCondition search, ulong[] hashes, TimeKind timeKinds)
    : IScanCondition
{
    public bool? Judge() => search.Judge() ?? (scan.Granule == Granule.Part && HasNone() ? false : null);

    public void Apply(Selection selection) => search.Apply(selection);

    private bool HasNone() =>
        !field.Source.MayHave(scan.Start, scan.End, hashes)
        && (
            timeKinds == TimeKind.None
            || (field.Surroundings().Statistics is { HasOneTimeKind: true } known && !(timeKinds | known.TimeKind).Clash())
        );
}
