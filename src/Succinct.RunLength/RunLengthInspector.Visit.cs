using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength;

/// <summary>Work on a view of any type, for <see cref="RunLengthInspector.Visit"/>.</summary>
public interface IViewVisitor<out TResult>
{
    /// <summary>Does the work.</summary>
    TResult Visit<T>(RunLengthView<T> view);
}

public sealed partial class RunLengthInspector
{
    /// <summary>Hands a view of one field, in its own type, to code that works on any. It needs no reflection.</summary>
    /// <exception cref="ArgumentException">There is no field of that name.</exception>
    /// <exception cref="NotSupportedException">The data does not describe the field's bytes.</exception>
    public TResult Visit<TResult>(string name, IViewVisitor<TResult> visitor)
    {
        ArgumentNullException.ThrowIfNull(visitor);
        Field stored = Find(name);
        return stored.Kind switch
        {
            FieldKind.Boolean => As<bool>(),
            FieldKind.Char => As<char>(),
            FieldKind.SByte => As<sbyte>(),
            FieldKind.Byte => As<byte>(),
            FieldKind.Int16 => As<short>(),
            FieldKind.UInt16 => As<ushort>(),
            FieldKind.Int32 => As<int>(),
            FieldKind.UInt32 => As<uint>(),
            FieldKind.Int64 => As<long>(),
            FieldKind.UInt64 => As<ulong>(),
            FieldKind.Int128 => As<Int128>(),
            FieldKind.UInt128 => As<UInt128>(),
            FieldKind.Half => As<Half>(),
            FieldKind.Single => As<float>(),
            FieldKind.Double => As<double>(),
            FieldKind.Decimal => As<decimal>(),
            FieldKind.Guid => As<Guid>(),
            FieldKind.DateTime => As<DateTime>(),
            FieldKind.DateTimeOffset => As<DateTimeOffset>(),
            FieldKind.DateOnly => As<DateOnly>(),
            FieldKind.TimeOnly => As<TimeOnly>(),
            FieldKind.TimeSpan => As<TimeSpan>(),
            FieldKind.String => visitor.Visit(Field<string?>(name)),
            _ => throw new NotSupportedException(
                $"The field {name} is bytes of the type {TypeName}, which "
                    + (FormatVersion < 4 ? $"format {FormatVersion} does not describe. " : "could not be looked into. ")
                    + "Only a program that has that type can read them. If it saves them anew as a record, any program can."
            ),
        };

        TResult As<T>()
            where T : struct => stored.IsNullable ? visitor.Visit(Field<T?>(name)) : visitor.Visit(Field<T>(name));
    }
}
