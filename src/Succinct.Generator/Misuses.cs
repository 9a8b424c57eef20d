using Microsoft.CodeAnalysis;

namespace Succinct.Generator;

/// <summary>The errors and the warnings. Each says what to do.</summary>
internal static class Misuses
{
    public static readonly DiagnosticDescriptor NotPartial = Error(
        1,
        "A record has to be partial",
        "Add the modifier 'partial' to '{0}', so that the code for [RunLengthRecord] can be generated"
    );

    public static readonly DiagnosticDescriptor WrongKind = Error(
        2,
        "This kind of type cannot be a record",
        "'{0}' is {1}. Put [RunLengthRecord] on an ordinary record, struct or class."
    );

    public static readonly DiagnosticDescriptor WrongFieldType = Error(
        3,
        "A field has a type that cannot be stored",
        "'{0}' has the type '{1}', which cannot be stored. Use bool, char, a number, an enum, Guid, DateTime, DateTimeOffset, "
            + "DateOnly, TimeOnly, TimeSpan, string, byte[] or another [RunLengthRecord]. It may be nullable, or lie in an array, "
            + "List, IReadOnlyList or ImmutableArray, or in a Dictionary or IReadOnlyDictionary with string keys."
    );

    public static readonly DiagnosticDescriptor NoFields = Error(
        4,
        "A record needs a field",
        "'{0}' has no fields. Give it positional parameters, or public properties that can be set."
    );

    public static readonly DiagnosticDescriptor NoConstructor = Error(
        5,
        "A record cannot be created from its fields",
        "'{0}' cannot be created from its fields. Give it a constructor without parameters, or a property for each positional parameter."
    );

    public static readonly DiagnosticDescriptor LostState = Error(
        6,
        "A member's value would be lost",
        "The value of '{0}' would not be stored. Make it {1}, compute it from the other members, or mark it [RunLengthIgnore]."
    );

    public static readonly DiagnosticDescriptor NameTaken = Error(
        7,
        "A name is taken",
        "'{0}' cannot have the name '{1}': {2}. Choose another name."
    );

    public static readonly DiagnosticDescriptor HiddenState = Warning(
        8,
        "A member's value would not come back",
        "The value of '{0}' is not stored, and a record that is read may have another. To store it, make it {1}. Otherwise mark "
            + "it [RunLengthIgnore]."
    );

    public static readonly DiagnosticDescriptor ChangedValue = Warning(
        9,
        "A field's value would change when it is read",
        "'{0}' does not give back the value that it is given, so it would change each time that a record is read. Store the value "
            + "as it is and convert it elsewhere, or mark the member [RunLengthIgnore]."
    );

    public static readonly DiagnosticDescriptor ForeignState = Warning(
        10,
        "A base class may have state that would not come back",
        "'{0}' inherits from '{1}' of another assembly, whose state is not stored: {2}. To store a value, make it {3}. Otherwise "
            + "mark '{0}' [RunLengthIgnore]."
    );

    public static readonly DiagnosticDescriptor ContainsItself = Error(
        11,
        "A record cannot contain itself",
        "Through '{0}', the record '{1}' contains itself. Store an id in its place, or mark the member [RunLengthIgnore]."
    );

    public static readonly DiagnosticDescriptor TooDeep = Error(
        12,
        "A field is nested too deeply",
        $"Within '{{0}}', the type '{{1}}' is nested more than {FieldTypes.MostDepth} deep. Move it further out."
    );

    public static readonly DiagnosticDescriptor CannotBeIndexed = Error(
        13,
        "Only a single value can be indexed",
        "'{0}' is a record or a collection, which has no filter. Put [RunLengthIndexed] on a number, Guid, time, string or byte[]."
    );

    private static DiagnosticDescriptor Error(int number, string title, string message) =>
        new($"SUC{number:000}", title, message, "Succinct", DiagnosticSeverity.Error, isEnabledByDefault: true);

    /// <summary>Programs that have these faults compile with version 1.3, and so they have to go on compiling.</summary>
    private static DiagnosticDescriptor Warning(int number, string title, string message) =>
        new($"SUC{number:000}", title, message, "Succinct", DiagnosticSeverity.Warning, isEnabledByDefault: true);
}
