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
            FieldKind.String => visitor.Visit(Field<string?>(name)),
            FieldKind.Binary => visitor.Visit(Field<byte[]?>(name)),
            FieldKind.Record or FieldKind.List or FieldKind.Map => visitor.Visit(Field<object?>(name)),
            FieldKind.Bytes => throw new NotSupportedException(
                $"The field {name} is bytes of the type {TypeName}, which "
                    + (FormatVersion < 4 ? $"format {FormatVersion} does not describe. " : "could not be looked into. ")
                    + "Only a program that has that type can read them. If it saves them anew as a record, any program can."
            ),
            _ => stored.Kind.Accept(new StructVisitor<TResult>(this, stored, visitor)),
        };
    }

    private sealed class StructVisitor<TResult>(RunLengthInspector data, Field stored, IViewVisitor<TResult> visitor)
        : IKindVisitor<TResult>
    {
        public TResult Visit<T>()
            where T : struct =>
            stored.IsNullable ? visitor.Visit(data.Field<T?>(stored.Name)) : visitor.Visit(data.Field<T>(stored.Name));
    }
}
