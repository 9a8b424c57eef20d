using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Succinct.Generator;

/// <summary>A place where a field, a property or a captured parameter gets a value.</summary>
/// <param name="Target">What gets it.</param>
/// <param name="Value">The value, or null if the old one is changed, as by <c>++</c>.</param>
/// <param name="Method">The constructor, accessor or method, or null for an initializer.</param>
internal sealed record Write(ISymbol Target, IOperation? Value, IMethodSymbol? Method)
{
    public bool IsAtCreation => Method is null or { MethodKind: MethodKind.Constructor };
}

/// <summary>Where the members of some types are written and read, by their source.</summary>
/// <remarks>The field that the compiler makes for a property goes by that property.</remarks>
internal sealed class StateFlow
{
    private readonly List<Write> _writes = [];
    private readonly List<(ISymbol Source, IMethodSymbol? Method)> _reads = [];
    private readonly List<IArgumentOperation> _constructorArguments = [];
    private readonly List<(IOperation Value, IMethodSymbol Method)> _returns = [];

    public StateFlow(IEnumerable<INamedTypeSymbol> types, Compilation compilation)
    {
        foreach (SyntaxReference declaration in types.SelectMany(type => type.DeclaringSyntaxReferences))
        {
            SemanticModel model = compilation.GetSemanticModel(declaration.SyntaxTree);
            foreach (SyntaxNode node in declaration.GetSyntax().DescendantNodes().Where(MayBeCode))
            {
                if (model.GetOperation(node) is IOperation code)
                {
                    Visit(code, MethodAround(model, node));
                }
            }
        }
    }

    public IEnumerable<Write> WritesTo(ISymbol target) => _writes.Where(write => write.Target.Is(target));

    /// <summary>The members and captured parameters that a method reads.</summary>
    public IEnumerable<ISymbol> ReadBy(IMethodSymbol? method) =>
        _reads.Where(read => method is not null && read.Method.Is(method)).Select(read => read.Source);

    /// <summary>The one member or captured parameter that a getter returns as it is, or null.</summary>
    public ISymbol? ReturnedBy(IMethodSymbol? getter) =>
        _returns.Where(own => own.Method.Is(getter)).ToArray() is { Length: 1 } only ? StateOf(only[0].Value) : null;

    /// <summary>What constructors pass on to other constructors.</summary>
    public IEnumerable<IArgumentOperation> ConstructorArguments => _constructorArguments;

    private static bool MayBeCode(SyntaxNode node) =>
        node
            is EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax }
                or EqualsValueClauseSyntax { Parent.Parent.Parent: FieldDeclarationSyntax }
                or BaseMethodDeclarationSyntax
                or AccessorDeclarationSyntax
                or ArrowExpressionClauseSyntax { Parent: BasePropertyDeclarationSyntax }
                or PrimaryConstructorBaseTypeSyntax;

    private static IMethodSymbol? MethodAround(SemanticModel model, SyntaxNode node) =>
        model.GetDeclaredSymbol(node is ArrowExpressionClauseSyntax ? node.Parent! : node) switch
        {
            IMethodSymbol method => method,
            IPropertySymbol property => property.GetMethod,
            _ => null,
        };

    private static ISymbol? StateOf(IOperation? value) =>
        value?.WithoutConversions() switch
        {
            IFieldReferenceOperation field => (field.Field.AssociatedSymbol ?? field.Field).OriginalDefinition,
            IPropertyReferenceOperation property => property.Property.OriginalDefinition,
            IParameterReferenceOperation parameter => parameter.Parameter,
            _ => null,
        };

    private void Visit(IOperation code, IMethodSymbol? method)
    {
        foreach (IOperation operation in code.DescendantsAndSelf())
        {
            switch (operation)
            {
                case IFieldInitializerOperation initializer:
                    _writes.AddRange(initializer.InitializedFields.Select(field => new Write(field, initializer.Value, null)));
                    break;
                case IPropertyInitializerOperation initializer:
                    _writes.AddRange(initializer.InitializedProperties.Select(own => new Write(own, initializer.Value, null)));
                    break;
                case ISimpleAssignmentOperation or IDeconstructionAssignmentOperation:
                    NoteWrite(((IAssignmentOperation)operation).Target, ((IAssignmentOperation)operation).Value, method);
                    break;
                case IAssignmentOperation change:
                    NoteWrite(change.Target, null, method);
                    break;
                case IIncrementOrDecrementOperation change:
                    NoteWrite(change.Target, null, method);
                    break;
                case IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument:
                    NoteWrite(argument.Value, null, method);
                    break;
                case IArgumentOperation
                {
                    Parent: IInvocationOperation { TargetMethod.MethodKind: MethodKind.Constructor }
                } argument:
                    _constructorArguments.Add(argument);
                    break;
                case IInvocationOperation { TargetMethod.IsReadOnly: false, Instance.Type: { IsValueType: true } type } call
                    when type.ContainingNamespace?.ToDisplayString() != "System":
                    NoteWrite(call.Instance, null, method);
                    break;
                case IReturnOperation { ReturnedValue: IOperation value } when method is not null:
                    _returns.Add((value, method));
                    break;
                case not IConversionOperation when StateOf(operation) is ISymbol source:
                    _reads.Add((source, method));
                    break;
            }
        }
    }

    private void NoteWrite(IOperation target, IOperation? value, IMethodSymbol? method)
    {
        if (target is ITupleOperation targets)
        {
            var values = value?.WithoutConversions() as ITupleOperation;
            for (int number = 0; number < targets.Elements.Length; number++)
            {
                NoteWrite(targets.Elements[number], values?.Elements[number], method);
            }
        }
        else if (
            target is IMemberReferenceOperation { Instance: { Type.IsValueType: true } and not IInstanceReferenceOperation } part
        )
        {
            NoteWrite(part.Instance, null, method);
        }
        else if (StateOf(target) is ISymbol state)
        {
            _writes.Add(new Write(state, value, method));
        }
    }
}
