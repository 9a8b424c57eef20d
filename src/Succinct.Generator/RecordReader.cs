using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Succinct.Generator;

/// <summary>Finds a record's fields in its declaration, and what is wrong with it.</summary>
internal sealed class RecordReader
{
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

    private readonly Compilation _compilation;

    public RecordReader(INamedTypeSymbol type, Compilation compilation)
    {
        (Type, _compilation) = (type, compilation);
        CheckKind();
        if (Errors.Count > 0)
        {
            return;
        }

        ISymbol[] members = [.. MembersOf(type)];
        IPropertySymbol[] readable =
        [
            .. members.OfType<IPropertySymbol>().Where(property => property is { IsIndexer: false, GetMethod: not null }),
        ];
        IParameterSymbol[] parameters =
        [
            .. type.InstanceConstructors.Where(IsPrimary).SelectMany(constructor => constructor.Parameters),
        ];
        IsPositional = parameters.Length > 0;
        foreach (IParameterSymbol parameter in parameters)
        {
            IPropertySymbol? property = Array.Find(readable, own => own.Name == parameter.Name)
                ?? Array.Find(readable, own => own.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
            if (property is not null && SymbolEqualityComparer.Default.Equals(property.Type, parameter.Type))
            {
                AddField(
                    property,
                    parameter,
                    parameter.HasExplicitDefaultValue,
                    parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue : null
                );
            }
        }

        foreach (IPropertySymbol property in IsPositional ? [] : readable.Where(CanBeSet))
        {
            Optional<object?> constant = InitialValueOf(property);
            AddField(property, null, constant.HasValue, constant.Value);
        }

        CheckMembers(
            members,
            IsPositional
                ? Fields.Count == parameters.Length
                : type.InstanceConstructors.Any(constructor => constructor.Parameters.IsEmpty)
        );
    }

    public INamedTypeSymbol Type { get; }

    public bool IsPositional { get; }

    /// <summary>Each with the name under which it is stored, and its declared default if it has one.</summary>
    public List<(IPropertySymbol Property, string Name, bool HasDefault, object? Default)> Fields { get; } = [];

    public List<Diagnostic> Errors { get; } = [];

    /// <summary>The type and those that it is nested in, from the inside out.</summary>
    public IEnumerable<INamedTypeSymbol> Nesting
    {
        get
        {
            for (INamedTypeSymbol? type = Type; type is not null; type = type.ContainingType)
            {
                yield return type;
            }
        }
    }

    public static ITypeSymbol WithoutNullable(ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>The public members of an instance, those of base classes first.</summary>
    private static IEnumerable<ISymbol> MembersOf(INamedTypeSymbol? type) =>
        type is null
            ? []
            : MembersOf(type.BaseType)
                .Where(inherited => type.GetMembers(inherited.Name).IsEmpty)
                .Concat(
                    type.GetMembers()
                        .Where(member =>
                            member
                                is (IPropertySymbol or IFieldSymbol)
                                    and { IsStatic: false, DeclaredAccessibility: Accessibility.Public }
                        )
                );

    private static bool IsPrimary(IMethodSymbol constructor) =>
        !constructor.IsImplicitlyDeclared
        && constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    private static bool CanBeSet(IPropertySymbol property) => property.SetMethod?.DeclaredAccessibility == Accessibility.Public;

    private static bool CanBeStored(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Enum
        || type.SpecialType is >= SpecialType.System_Boolean and <= SpecialType.System_UIntPtr or SpecialType.System_DateTime
        || (type.ContainingNamespace?.ToDisplayString() == "System" && Structs.Contains(type.Name));

    private static EqualsValueClauseSyntax? InitializerOf(ISymbol property) =>
        property
            .DeclaringSyntaxReferences.Select(reference => (reference.GetSyntax() as PropertyDeclarationSyntax)?.Initializer)
            .FirstOrDefault();

    /// <summary>Whether a member holds a value that no initializer gives it again.</summary>
    private static bool HasOwnValue(ISymbol member) =>
        member is not IPropertySymbol property
        || (
            property
                .ContainingType.GetMembers()
                .OfType<IFieldSymbol>()
                .Any(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, property))
            && (property.SetMethod is not null || InitializerOf(property) is null)
        );

    /// <summary>Only a constant is a default. Old elements must not get a new Guid or today's date at each reading.</summary>
    private Optional<object?> InitialValueOf(IPropertySymbol property) =>
        InitializerOf(property)?.Value is not ExpressionSyntax value || !_compilation.ContainsSyntaxTree(value.SyntaxTree)
            ? default
        : _compilation.GetSemanticModel(value.SyntaxTree) is var model
        && model.GetSymbolInfo(value).Symbol is IFieldSymbol { Name: "Empty", Type.SpecialType: SpecialType.System_String }
            ? new Optional<object?>("")
        : model.GetConstantValue(value);

    private void Report(DiagnosticDescriptor error, ISymbol place, params object[] words) =>
        Errors.Add(
            Diagnostic.Create(
                error,
                place.Locations.FirstOrDefault(location => location.IsInSource) ?? Type.Locations[0],
                [place.Name, .. words]
            )
        );

    private void CheckKind()
    {
        foreach (INamedTypeSymbol type in Nesting)
        {
            if (
                !type.DeclaringSyntaxReferences.All(reference =>
                    ((TypeDeclarationSyntax)reference.GetSyntax()).Modifiers.Any(SyntaxKind.PartialKeyword)
                )
            )
            {
                Report(Misuses.NotPartial, type);
            }
        }

        string? kind =
            Type.IsGenericType ? "generic, or nested in a generic type"
            : Type.IsStatic ? "static"
            : Type.IsAbstract ? "abstract"
            : Type.IsRefLikeType ? "a ref struct"
            : Nesting.Any(type => type.IsFileLocal) ? "local to its file"
            : null;
        if (kind is not null)
        {
            Report(Misuses.WrongKind, Type, kind);
        }
    }

    private void AddField(IPropertySymbol property, IParameterSymbol? parameter, bool hasDefault, object? value)
    {
        AttributeData? naming = property
            .GetAttributes()
            .Concat(parameter?.GetAttributes() ?? Enumerable.Empty<AttributeData>())
            .FirstOrDefault(attribute =>
                attribute.AttributeClass?.ToDisplayString() == "Succinct.RunLength.RunLengthFieldAttribute"
            );
        string name = naming is null ? property.Name : naming.ConstructorArguments.FirstOrDefault().Value as string ?? "";
        if (!CanBeStored(WithoutNullable(property.Type)))
        {
            Report(Misuses.WrongFieldType, property, property.Type.ToDisplayString());
        }
        else if (name == "" || Fields.Exists(field => field.Name == name))
        {
            Report(Misuses.NameTaken, property, name, name == "" ? "it is empty" : "another field is stored under it");
        }

        Fields.Add((property, name, hasDefault, value));
    }

    private void CheckMembers(ISymbol[] members, bool canBeCreated)
    {
        if (!canBeCreated || Fields.Count == 0)
        {
            Report(canBeCreated ? Misuses.NoFields : Misuses.NoConstructor, Type);
        }

        foreach (
            ISymbol member in members.Where(member =>
                HasOwnValue(member) && !Fields.Exists(field => field.Property.Name == member.Name)
            )
        )
        {
            Report(Misuses.LostState, member, IsPositional ? "a positional parameter" : "a public property that can be set");
        }

        foreach (ISymbol member in Type.Name == "Fields" ? [Type] : Type.GetMembers("Fields").ToArray())
        {
            Report(Misuses.NameTaken, member, "Fields", "the generated class of fields has it");
        }
    }
}
