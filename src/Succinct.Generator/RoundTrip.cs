using Microsoft.CodeAnalysis;

namespace Succinct.Generator;

/// <summary>Tells whether a stored property gives the value that a record is created with.</summary>
/// <remarks>Code that converts a value both on its way in and on its way out is trusted.</remarks>
/// <param name="flow">The writes and the reads.</param>
/// <param name="ownTypes">The types whose source that covers.</param>
internal sealed class RoundTrip(StateFlow flow, INamedTypeSymbol[] ownTypes)
{
    public bool Holds(RecordMember field)
    {
        IPropertySymbol property = field.Property.OriginalDefinition;
        return (field.Parameter ?? property.SetMethod?.Parameters[0]) is not IParameterSymbol given || Reaches(given, property);
    }

    private static bool IsNamedLike(IParameterSymbol parameter, IPropertySymbol property) =>
        parameter.Name.Equals(property.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the value of a constructor's or a setter's parameter ends up in a property.</summary>
    private bool Reaches(IParameterSymbol given, IPropertySymbol property)
    {
        var method = (IMethodSymbol)given.ContainingSymbol;
        if (!ownTypes.Any(method.ContainingType.Is))
        {
            // Of another assembly, only the names are known.
            return IsNamedLike(given, property) || !method.Parameters.Any(other => IsNamedLike(other, property));
        }

        if (!property.ContainingType.Is(method.ContainingType) && WritesIn(method, property).Length == 0)
        {
            return flow.ConstructorArguments.Any(argument =>
                Expressions.Keeps(argument.Value, given) && Reaches(argument.Parameter!.OriginalDefinition, property)
            );
        }

        ISymbol[] read = [.. flow.ReadBy(property.GetMethod).Distinct(SymbolEqualityComparer.Default)];
        bool hasNoCode = read.Length == 0 && property.BackingField() is not null;
        ISymbol? returned = hasNoCode ? property : flow.ReturnedBy(property.GetMethod);
        if (returned is null)
        {
            return read.Length != 1 || !IsGivenAsItIs(read[0], given);
        }

        Write[] writes = WritesIn(method, returned);
        if (writes.Length == 0)
        {
            // The compiler passes the value on, or a method that is called does.
            return returned.Is(given) || !method.IsPrimary() || property.IsPositional();
        }

        return writes.Any(Keeps) && writes.All(write => Keeps(write) || Expressions.Repeats(write.Value!, _ => false));

        bool Keeps(Write write) => write.Value is null || Expressions.Keeps(write.Value, given);
    }

    private bool IsGivenAsItIs(ISymbol holder, IParameterSymbol given) =>
        holder.Is(given)
        || (
            WritesIn((IMethodSymbol)given.ContainingSymbol, holder) is { Length: > 0 } writes
            && writes.All(write => Expressions.Keeps(write.Value, given))
        );

    /// <summary>The initializers count as the code of a primary constructor.</summary>
    private Write[] WritesIn(IMethodSymbol method, ISymbol target) =>
        [.. flow.WritesTo(target).Where(write => write.Method is null ? method.IsPrimary() : write.Method.Is(method))];
}
