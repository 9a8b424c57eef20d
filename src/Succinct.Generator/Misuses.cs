using Microsoft.CodeAnalysis;

namespace Succinct.Generator;

/// <summary>The compile errors. Each says what to do.</summary>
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
            + "DateOnly, TimeOnly, TimeSpan or string, or a nullable one."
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
        "The value of '{0}' would not be stored. Make it {1}, or compute it from the other members."
    );

    public static readonly DiagnosticDescriptor NameTaken = Error(
        7,
        "A name is taken",
        "'{0}' cannot have the name '{1}': {2}. Choose another name."
    );

    private static DiagnosticDescriptor Error(int number, string title, string message) =>
        new($"SUC{number:000}", title, message, "Succinct", DiagnosticSeverity.Error, isEnabledByDefault: true);
}
