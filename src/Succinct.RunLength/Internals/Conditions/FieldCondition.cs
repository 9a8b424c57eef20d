using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Numbers;
using Succinct.RunLength.Internals.Scanning;
using Succinct.RunLength.Internals.Sources;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>A test of one field's heads.</summary>
internal interface IHeadTest
{
    /// <summary>Whether all elements of a stretch pass or none, if its statistics tell. Those are known.</summary>
    bool? Judge(in Stretch stretch);

    /// <summary>Whether all runs pass or none, if the different strings of their part tell.</summary>
    bool? Preview(ScanField field) => null;

    /// <summary>Sets a bit for each run that passes. Those of the runs without a candidate do not matter.</summary>
    /// <param name="field">The runs.</param>
    /// <param name="candidates">The elements that are still in question.</param>
    /// <param name="passes">All zeros.</param>
    void Test(ScanField field, Selection candidates, Span<ulong> passes);
}

/// <summary>Tests each run of a field once.</summary>
internal sealed class FieldCondition(Scan scan, RunSource source, IHeadTest test) : IScanCondition
{
    private readonly ScanField _field = scan.Use(source);
    private readonly Selection _passed = scan.Spare();

    public bool? Judge() => _field.Surroundings() is { Statistics.IsKnown: true } stretch ? test.Judge(stretch) : null;

    public void Apply(Selection selection)
    {
        if (test.Preview(_field) is bool verdict)
        {
            selection.KeepRanks(0, verdict ? selection.Count : 0);
            return;
        }

        RunSlice runs = _field.Read();
        using var room = new Scratch(Bits.Words(runs.Count));
        Span<ulong> passes = MemoryMarshal.Cast<long, ulong>(room.Span);
        passes.Clear();
        test.Test(_field, selection, passes);
        _passed.SelectRuns(selection.Length, _field, passes);
        selection.IntersectWith(_passed);
    }
}
