namespace Succinct.RunLength;

/// <summary>Has a partial record, struct or class stored field by field, in vectors, files and logs.</summary>
/// <remarks>
/// Its fields are its positional parameters, or else its public properties that can be set. The type gets a nested class
/// <c>Fields</c>, with a <see cref="RecordField{TRecord, TField}"/> for each. Stored fields are matched by name.
/// </remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class RunLengthRecordAttribute : Attribute;

/// <summary>Gives a field of a record the name under which it is stored, so that a renamed field finds its old data.</summary>
/// <param name="name">The field's first name.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter, Inherited = false)]
public sealed class RunLengthFieldAttribute(string name) : Attribute
{
    /// <summary>The name in files and logs.</summary>
    public string Name { get; } = name;
}

/// <summary>Says that a member of a record is not to be stored. A record that is read has the member's initial value.</summary>
/// <remarks>On a class it says so of all state that the class has from its base classes, unless that is a field.</remarks>
[AttributeUsage(
    AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter | AttributeTargets.Class,
    Inherited = false
)]
public sealed class RunLengthIgnoreAttribute : Attribute;

/// <summary>
/// Stores a filter of a field's values with each new part of a file or a log, in about 2 bytes a different value. A search for
/// a value then reads only the parts that may have it.
/// </summary>
/// <remarks>It suits ids that come in no order. It can come and go between versions of an app.</remarks>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter, Inherited = false)]
public sealed class RunLengthIndexedAttribute : Attribute;
