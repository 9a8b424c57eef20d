using Microsoft.CodeAnalysis;

namespace Succinct.Generator;

/// <summary>Tells which types a field can have, and writes the expression that describes one to the library.</summary>
internal static class FieldTypes
{
    /// <summary>The library's own limit.</summary>
    public const int MostDepth = 32;

    public static readonly SymbolDisplayFormat Full = SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
        SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
    );

    private const string Factory = "global::Succinct.RunLength.CompilerServices.FieldType";

    private static readonly string[] Structs =
    [
        "Guid",
        "DateTimeOffset",
        "DateOnly",
        "TimeOnly",
        "TimeSpan",
        "Half",
        "Int128",
        "UInt128",
    ];

    /// <summary>Whether it is a number, a time, a string or the like, or a nullable one.</summary>
    public static bool IsValue(ITypeSymbol type) =>
        (type = type.WithoutNullable()).TypeKind == TypeKind.Enum
        || type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_UIntPtr or SpecialType.System_DateTime
        || (type.ContainingNamespace?.ToDisplayString() == "System" && Structs.Contains(type.Name));

    public static bool IsBytes(ITypeSymbol type) =>
        type is IArrayTypeSymbol { IsSZArray: true, ElementType.SpecialType: SpecialType.System_Byte };

    /// <summary>What is wrong with the type of a field, and with which type within it, or null if nothing is.</summary>
    /// <param name="type">The type.</param>
    /// <param name="around">The record that declares the field, and all that lies between it and this type.</param>
    /// <param name="compilation">The program.</param>
    public static (DiagnosticDescriptor Misuse, ITypeSymbol Type)? FindFault(
        ITypeSymbol type,
        ITypeSymbol[] around,
        Compilation compilation
    )
    {
        type = type.WithoutNullable();
        if (type.IsRecord() && Array.Exists(around, type.Is))
        {
            return (Misuses.ContainsItself, type);
        }

        if (around.Length > MostDepth + 1)
        {
            return (Misuses.TooDeep, type);
        }

        IEnumerable<ITypeSymbol>? inner =
            IsValue(type) || IsBytes(type) ? []
            : CollectionOf(type) is (_, ITypeSymbol item) ? [item]
            : type.IsRecord() ? RecordReader.TypesOfFields((INamedTypeSymbol)type, compilation)
            : null;

        // A nested record reports the wrong types of its own fields.
        return inner is null
            ? (Misuses.WrongFieldType, type)
            : inner
                .Select(own => FindFault(own, [.. around, type], compilation))
                .FirstOrDefault(fault => fault is not null && !(type.IsRecord() && fault.Value.Misuse == Misuses.WrongFieldType));
    }

    public static string ExpressionOf(ITypeSymbol type)
    {
        if (!ReferenceEquals(type, type.WithoutNullable()))
        {
            return $"{Factory}.OrNull({ExpressionOf(type.WithoutNullable())})";
        }

        string isNullable =
            type.IsValueType || type.NullableAnnotation == NullableAnnotation.NotAnnotated ? "false"
            : type.NullableAnnotation == NullableAnnotation.Annotated ? "true"
            : "null";
        return type.SpecialType == SpecialType.System_String ? $"{Factory}.OfText({isNullable})"
            : IsValue(type) ? $"{Factory}.OfValue<{type.ToDisplayString(Full)}>()"
            : IsBytes(type) ? $"{Factory}.OfBytes({isNullable})"
            : CollectionOf(type) is (string name, ITypeSymbol item) ? $"{Factory}.Of{name}({ExpressionOf(item)}, {isNullable})"
            : $"{Factory}.OfRecord<{type.ToDisplayString(Full)}>({isNullable})";
    }

    /// <summary>The library's name for a kind of collection, and the type of its items or values.</summary>
    private static (string Name, ITypeSymbol Item)? CollectionOf(ITypeSymbol type) =>
        (type.ContainingNamespace?.ToDisplayString(), type) switch
        {
            (_, IArrayTypeSymbol { IsSZArray: true } array) => ("Array", array.ElementType),
            ("System.Collections.Immutable", INamedTypeSymbol { Name: "ImmutableArray", Arity: 1 } list) => (
                list.Name,
                list.TypeArguments[0]
            ),
            ("System.Collections.Generic", INamedTypeSymbol { Name: "List" or "IReadOnlyList", Arity: 1 } list) => (
                list.Name.TrimStart('I'),
                list.TypeArguments[0]
            ),
            ("System.Collections.Generic", INamedTypeSymbol { Name: "Dictionary" or "IReadOnlyDictionary", Arity: 2 } map)
                when map.TypeArguments[0].SpecialType == SpecialType.System_String => (
                map.Name.TrimStart('I'),
                map.TypeArguments[1]
            ),
            _ => null,
        };
}
