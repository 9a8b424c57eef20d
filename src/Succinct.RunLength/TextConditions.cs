using Succinct.RunLength.Internals.Conditions;

namespace Succinct.RunLength;

/// <summary>Conditions on fields that are strings. No null passes them, and no string is made of an element that fails.</summary>
public static class TextConditions
{
    // Without annotations, one method takes fields of both string and string?.
#nullable disable annotations
#pragma warning disable RS0041
    /// <summary>The records whose field contains a text.</summary>
    public static RecordCondition<T> Contains<T>(
        this RecordField<T, string> field,
        string value,
        StringComparison comparison = StringComparison.Ordinal
    ) => Search(field, value, TextPlace.Anywhere, comparison);

    /// <summary>The records whose field starts with a text.</summary>
    public static RecordCondition<T> StartsWith<T>(
        this RecordField<T, string> field,
        string value,
        StringComparison comparison = StringComparison.Ordinal
    ) => Search(field, value, TextPlace.Start, comparison);
#pragma warning restore RS0041
#nullable restore annotations

    private static RecordCondition<T> Search<T>(
        RecordField<T, string?> field,
        string value,
        TextPlace place,
        StringComparison comparison
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(value);
        if (!Enum.IsDefined(comparison))
        {
            throw new ArgumentOutOfRangeException(nameof(comparison), comparison, "It is no StringComparison.");
        }

        var search = new TextSearch(value, place, comparison);
        return field.Test(() => new PredicateTest<string?>(search.IsIn) { Search = search });
    }
}
