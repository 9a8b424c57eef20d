namespace Succinct.RunLength;

/// <summary>Conditions on fields that are strings. No null passes them.</summary>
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
    )
    {
        Require(field, value, comparison);
        return field.Test(text => text is not null && text.Contains(value, comparison), takesAnyValue: true);
    }

    /// <summary>The records whose field starts with a text.</summary>
    public static RecordCondition<T> StartsWith<T>(
        this RecordField<T, string> field,
        string value,
        StringComparison comparison = StringComparison.Ordinal
    )
    {
        Require(field, value, comparison);
        return field.Test(text => text is not null && text.StartsWith(value, comparison), takesAnyValue: true);
    }
#pragma warning restore RS0041
#nullable restore annotations

    private static void Require(object field, string value, StringComparison comparison)
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(value);
        if (!Enum.IsDefined(comparison))
        {
            throw new ArgumentOutOfRangeException(nameof(comparison), comparison, "It is no StringComparison.");
        }
    }
}
