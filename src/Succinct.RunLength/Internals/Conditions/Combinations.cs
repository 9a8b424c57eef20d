using Succinct.RunLength.Internals.Scanning;

namespace Succinct.RunLength.Internals.Conditions;

/// <summary>A condition that every element passes, or none.</summary>
internal sealed class ConstantCondition(bool outcome) : IScanCondition
{
    public bool? Judge() => outcome;

    public void Apply(Selection selection) => selection.KeepRanks(0, outcome ? selection.Count : 0);
}

internal sealed class NotCondition(IScanCondition inner, Selection passed) : IScanCondition
{
    public bool? Judge() => !inner.Judge();

    public void Apply(Selection selection)
    {
        passed.CopyFrom(selection);
        inner.Apply(passed);
        selection.ExceptWith(passed);
    }
}

/// <summary>Each condition sees only the elements that have passed those before it.</summary>
internal sealed class AndCondition(IScanCondition[] conditions) : IScanCondition
{
    private readonly List<IScanCondition> _undecided = [];

    /// <summary>An element passes one of some conditions unless it fails all.</summary>
    public static IScanCondition AnyOf(Scan scan, IEnumerable<IScanCondition> conditions) =>
        new NotCondition(new AndCondition([.. conditions.Select(own => new NotCondition(own, scan.Spare()))]), scan.Spare());

    public bool? Judge()
    {
        _undecided.Clear();
        foreach (IScanCondition condition in conditions)
        {
            bool? verdict = condition.Judge();
            if (verdict == false)
            {
                return false;
            }

            if (verdict is null)
            {
                _undecided.Add(condition);
            }
        }

        return _undecided.Count == 0 ? true : null;
    }

    public void Apply(Selection selection)
    {
        for (int next = 0; next < _undecided.Count && selection.Count > 0; next++)
        {
            _undecided[next].Apply(selection);
        }
    }
}
