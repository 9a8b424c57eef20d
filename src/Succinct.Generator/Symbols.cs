using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Succinct.Generator;

/// <summary>Questions about declarations that the compiler does not answer directly.</summary>
internal static class Symbols
{
    public static bool Is(this ISymbol? one, ISymbol? other) => SymbolEqualityComparer.Default.Equals(one, other);

    /// <summary>One of the library's attributes, by its name without the namespace.</summary>
    public static AttributeData? Attribute(this ISymbol? symbol, string name) =>
        symbol?.GetAttributes().FirstOrDefault(own => own.AttributeClass?.ToDisplayString() == $"Succinct.RunLength.{name}");

    public static bool IsIgnored(this ISymbol? symbol) => symbol.Attribute("RunLengthIgnoreAttribute") is not null;

    public static bool IsRecord(this ITypeSymbol type) => type.Attribute("RunLengthRecordAttribute") is not null;

    public static bool IsPrimary(this IMethodSymbol constructor) =>
        !constructor.IsImplicitlyDeclared
        && constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    /// <summary>Whether the compiler has made a property of a record's parameter.</summary>
    public static bool IsPositional(this IPropertySymbol property) =>
        property.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is ParameterSyntax);

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>The field that the compiler has made for a property, if any.</summary>
    public static IFieldSymbol? BackingField(this IPropertySymbol property) =>
        property.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => field.AssociatedSymbol.Is(property));

    /// <summary>A class and its base classes, without <see cref="object"/>, or a struct alone.</summary>
    public static IEnumerable<INamedTypeSymbol> WithBases(this INamedTypeSymbol type)
    {
        for (INamedTypeSymbol? own = type; own is { SpecialType: SpecialType.None }; own = own.BaseType)
        {
            yield return own;
        }
    }

    /// <summary>The members that an object initializer has to set.</summary>
    public static IEnumerable<ISymbol> RequiredMembers(this INamedTypeSymbol type) =>
        type.WithBases()
            .SelectMany(own => own.GetMembers())
            .Where(member => member is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true });

    /// <summary>A property, and those that it overrides.</summary>
    public static IEnumerable<IPropertySymbol> WithOverridden(this IPropertySymbol property)
    {
        for (IPropertySymbol? own = property; own is not null; own = own.OverriddenProperty)
        {
            yield return own.OriginalDefinition;
        }
    }
}
