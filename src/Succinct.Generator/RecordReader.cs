using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Succinct.Generator;

/// <summary>A property that is stored.</summary>
/// <param name="Property">The property.</param>
/// <param name="Parameter">Its positional parameter, if the record has those.</param>
/// <param name="Name">The name under which it is stored.</param>
/// <param name="Default">Its declared default, if it has one.</param>
internal sealed record RecordMember(IPropertySymbol Property, IParameterSymbol? Parameter, string Name, Optional<object?> Default)
{
    public bool IsIndexed =>
        (Property.Attribute("RunLengthIndexedAttribute") ?? Parameter.Attribute("RunLengthIndexedAttribute")) is not null;
}

/// <summary>Finds a record's fields in its declaration, and what is wrong with it.</summary>
internal sealed class RecordReader
{
    private readonly Compilation _compilation;

    public RecordReader(INamedTypeSymbol type, Compilation compilation, bool checks = true)
    {
        (Type, _compilation) = (type, compilation);
        CheckKind();
        if (HasErrors)
        {
            return;
        }

        ISymbol[] members = [.. MembersOf(type)];
        IPropertySymbol[] readable = [.. members.OfType<IPropertySymbol>().Where(CanBeRead)];
        IMethodSymbol? primary = type.InstanceConstructors.FirstOrDefault(own => own.IsPrimary() && !own.Parameters.IsEmpty);
        Constructor = primary ?? type.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty);
        Ignored.AddRange(type.WithBases().SelectMany(own => own.GetMembers()).OfType<IPropertySymbol>().Where(Symbols.IsIgnored));
        bool canBeCreated = Constructor is not null;
        if (primary is not null)
        {
            foreach (IParameterSymbol parameter in primary.Parameters)
            {
                canBeCreated &= TryAddParameter(parameter, readable);
            }
        }
        else
        {
            foreach (IPropertySymbol property in readable.Where(property => CanBeSet(property) && !property.IsIgnored()))
            {
                AddField(property, null, InitialValueOf(property));
            }
        }

        if (!checks)
        {
            return;
        }

        Fields.ForEach(CheckType);
        CheckMembers(members, canBeCreated);
        if (!HasErrors)
        {
            StateAudit.Run(this, compilation);
        }
    }

    public INamedTypeSymbol Type { get; }

    /// <summary>The one that creates a record when it is read.</summary>
    public IMethodSymbol? Constructor { get; }

    public bool IsPositional => Constructor?.Parameters.IsEmpty == false;

    public List<RecordMember> Fields { get; } = [];

    /// <summary>The properties that are marked as not stored, themselves or by their parameters.</summary>
    public List<IPropertySymbol> Ignored { get; } = [];

    public List<Diagnostic> Findings { get; } = [];

    public bool HasErrors => Findings.Exists(finding => finding.Severity == DiagnosticSeverity.Error);

    public string HowToStore => IsPositional ? "a positional parameter" : "a public property that can be set";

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

    public static IEnumerable<ITypeSymbol> TypesOfFields(INamedTypeSymbol record, Compilation compilation) =>
        new RecordReader(record, compilation, checks: false).Fields.Select(field => field.Property.Type);

    public void Report(DiagnosticDescriptor finding, ISymbol place, params object[] words) =>
        Findings.Add(
            Diagnostic.Create(
                finding,
                place.Locations.FirstOrDefault(location => location.IsInSource) ?? Type.Locations[0],
                [place.Name, .. words]
            )
        );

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

    private static bool CanBeSet(IPropertySymbol property) => property.SetMethod?.DeclaredAccessibility == Accessibility.Public;

    private static EqualsValueClauseSyntax? InitializerOf(ISymbol property) =>
        property
            .DeclaringSyntaxReferences.Select(reference => (reference.GetSyntax() as PropertyDeclarationSyntax)?.Initializer)
            .FirstOrDefault();

    /// <summary>Whether a member holds a value that no initializer gives it again.</summary>
    private static bool HasOwnValue(ISymbol member) =>
        member is not IPropertySymbol property
        || (property.BackingField() is not null && (property.SetMethod is not null || InitializerOf(property) is null));

    private bool CanBeRead(IPropertySymbol property) =>
        property is { IsIndexer: false, GetMethod: IMethodSymbol getter } && _compilation.IsSymbolAccessibleWithin(getter, Type);

    /// <summary>Only a constant is a default. Old elements must not get a new Guid or today's date at each reading.</summary>
    private Optional<object?> InitialValueOf(IPropertySymbol property) =>
        InitializerOf(property)?.Value is not ExpressionSyntax value || !_compilation.ContainsSyntaxTree(value.SyntaxTree)
            ? default
        : _compilation.GetSemanticModel(value.SyntaxTree) is var model
        && model.GetSymbolInfo(value).Symbol is IFieldSymbol { Name: "Empty", Type.SpecialType: SpecialType.System_String }
            ? new Optional<object?>("")
        : model.GetConstantValue(value);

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

    private bool TryAddParameter(IParameterSymbol parameter, IPropertySymbol[] readable)
    {
        IPropertySymbol? property = Array.Find(readable, own => own.Name == parameter.Name)
            ?? Array.Find(readable, own => own.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));
        if (parameter.RefKind is RefKind.Ref or RefKind.Out)
        {
            return false;
        }

        if (parameter.IsIgnored() || property.IsIgnored())
        {
            Ignored.AddRange(property is null ? [] : [property]);
            return true;
        }

        if (property is null || !property.Type.Is(parameter.Type))
        {
            return false;
        }

        AddField(property, parameter, parameter.HasExplicitDefaultValue ? new(parameter.ExplicitDefaultValue) : default);
        return true;
    }

    private void AddField(IPropertySymbol property, IParameterSymbol? parameter, Optional<object?> initial)
    {
        AttributeData? naming = property.Attribute("RunLengthFieldAttribute") ?? parameter.Attribute("RunLengthFieldAttribute");
        string name = naming is null ? property.Name : naming.ConstructorArguments.FirstOrDefault().Value as string ?? "";
        if (name == "" || Fields.Exists(field => field.Name == name))
        {
            Report(Misuses.NameTaken, property, name, name == "" ? "it is empty" : "another field is stored under it");
        }

        Fields.Add(new RecordMember(property, parameter, name, initial));
    }

    private void CheckType(RecordMember field)
    {
        ITypeSymbol type = field.Property.Type;
        if (FieldTypes.FindFault(type, [Type], _compilation) is (DiagnosticDescriptor misuse, ITypeSymbol culprit))
        {
            Report(misuse, field.Property, (misuse == Misuses.WrongFieldType ? type : culprit).ToDisplayString());
        }
        else if (field.IsIndexed && !FieldTypes.IsValue(type) && !FieldTypes.IsBytes(type))
        {
            Report(Misuses.CannotBeIndexed, field.Property);
        }
    }

    private void CheckMembers(ISymbol[] members, bool canBeCreated)
    {
        if (!canBeCreated || Fields.Count == 0)
        {
            Report(canBeCreated ? Misuses.NoFields : Misuses.NoConstructor, Type);
        }

        foreach (
            ISymbol member in members.Where(member => HasOwnValue(member) && !member.IsIgnored() && !Ignored.Exists(member.Is))
        )
        {
            bool isInheritedAndIgnored = Type.IsIgnored() && !member.ContainingType.Is(Type);
            if (!isInheritedAndIgnored && !Fields.Exists(field => field.Property.Name == member.Name))
            {
                Report(Misuses.LostState, member, HowToStore);
            }
        }

        // A nested class hides an inherited member of its name, which matters if the generated code needs that member.
        IEnumerable<ISymbol> needed = Fields.Select(field => field.Property).Concat(Type.RequiredMembers());
        foreach (ISymbol member in Type.GetMembers().Concat(needed).Append(Type).Distinct(SymbolEqualityComparer.Default))
        {
            if (member.Name is "Fields" or "RunLengthMappingAttribute")
            {
                Report(Misuses.NameTaken, member, member.Name, "a generated class has it");
            }
        }
    }
}
