using System.ComponentModel;
using System.Globalization;
using Succinct.RunLength;

namespace Succinct.Tool.Commands;

/// <summary>
/// Finds the positions of the elements whose field lies from one bound up to another. Either bound may be missing.
/// </summary>
/// <param name="name">The field.</param>
/// <param name="from">The least value, as text.</param>
/// <param name="to">The first value that is too great, as text.</param>
/// <param name="skipped">The number of elements at the start that are left out.</param>
internal sealed class FieldRange(string name, string? from, string? to, long skipped) : IViewVisitor<IEnumerable<long>>
{
    public IEnumerable<long> Visit<T>(RunLengthView<T> view)
    {
        RecordField<T, T> value = RecordField.Element<T>();
        RecordCondition<T> isWithin =
            from is null ? value.Below(Parse<T>(to!))
            : to is null ? value.AtLeast(Parse<T>(from))
            : value.InRange(Parse<T>(from), Parse<T>(to));
        return view.Slice(skipped, view.Length - skipped).Query().Where(isWithin).Positions();
    }

    /// <summary>A time with a zone becomes UTC. One without is a clock reading, and for instants one of UTC.</summary>
    private T Parse<T>(string text)
    {
        Type type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        try
        {
            return (T)(
                type == typeof(DateTime)
                    ? DateTime.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)
                : type == typeof(DateTimeOffset)
                    ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)
                : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text)!
            );
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException)
        {
            throw new FormatException($"'{text}' is no {type.Name}, as the values of the field {name} are.", exception);
        }
    }
}
