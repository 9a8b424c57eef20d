using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Succinct.Generator;

/// <summary>What can be told of an expression's value without running it.</summary>
internal static class Expressions
{
    /// <summary>Methods of the runtime that change nothing when they are applied a second time.</summary>
    private static readonly string[] Normalizations =
    [
        "Abs",
        "Ceiling",
        "Clamp",
        "Floor",
        "Intern",
        "Max",
        "Min",
        "Normalize",
        "Round",
        "SpecifyKind",
        "ToLower",
        "ToLowerInvariant",
        "ToUniversalTime",
        "ToUpper",
        "ToUpperInvariant",
        "Trim",
        "TrimEnd",
        "TrimStart",
        "Truncate",
    ];

    /// <summary>Members of the runtime's values whose results differ between calls or between processes.</summary>
    private static readonly string[] Unrepeatables = ["CreateVersion7", "GetHashCode"];

    public static IOperation WithoutConversions(this IOperation value) =>
        value is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? conversion.Operand.WithoutConversions()
            : value;

    /// <summary>Whether a parameter's value comes out as it is, checked or normalised, so that a second pass changes nothing.</summary>
    public static bool Keeps(IOperation? value, IParameterSymbol parameter) =>
        value?.WithoutConversions() switch
        {
            IParameterReferenceOperation reference => reference.Parameter.Is(parameter),
            ICoalesceOperation either => Keeps(either.Value, parameter),
            IConditionalOperation choice => KeepsEither([choice.WhenTrue, choice.WhenFalse!], parameter),
            ISwitchExpressionOperation choice => KeepsEither([.. choice.Arms.Select(arm => arm.Value)], parameter),
            IConditionalAccessOperation access => Keeps(access.Operation, parameter) && Keeps(access.WhenNotNull, parameter),
            IConditionalAccessInstanceOperation => true,
            IInvocationOperation call => Normalizations.Contains(call.TargetMethod.Name)
                && IsOfRuntime(call.TargetMethod.ContainingType)
                && call.Arguments.Select(argument => argument.Value).Append(call.Instance).Any(own => Keeps(own, parameter)),
            _ => false,
        };

    /// <summary>Whether an expression has the same value each time, given the same inputs.</summary>
    /// <param name="value">The expression.</param>
    /// <param name="isInput">Whether a parameter, a field or a property has the same value each time.</param>
    public static bool Repeats(IOperation value, Func<ISymbol, bool> isInput)
    {
        if (value.ConstantValue.HasValue)
        {
            return true;
        }

        bool isPure = value switch
        {
            IParameterReferenceOperation reference => isInput(reference.Parameter),
            IMemberReferenceOperation { Instance: IInstanceReferenceOperation } own => isInput(own.Member),
            IFieldReferenceOperation field => field.Field.IsReadOnly && IsOfRuntime(field.Field.ContainingType),
            IPropertyReferenceOperation property => property.Instance is not null && IsOfRuntime(property.Member.ContainingType),
            IInvocationOperation call => IsOfRuntime(call.TargetMethod.ContainingType)
                && (call.Instance is not null || !call.Arguments.IsEmpty)
                && !Unrepeatables.Contains(call.TargetMethod.Name),
            IObjectCreationOperation creation => IsOfRuntime(creation.Type!),
            _ => value.Kind
                is OperationKind.Argument
                    or OperationKind.Binary
                    or OperationKind.Coalesce
                    or OperationKind.Conditional
                    or OperationKind.ConditionalAccess
                    or OperationKind.ConditionalAccessInstance
                    or OperationKind.Conversion
                    or OperationKind.DefaultValue
                    or OperationKind.InstanceReference
                    or OperationKind.InterpolatedString
                    or OperationKind.InterpolatedStringText
                    or OperationKind.Interpolation
                    or OperationKind.Unary,
        };
        return value is IThrowOperation || (isPure && value.ChildOperations.All(child => Repeats(child, isInput)));
    }

    private static bool KeepsEither(IOperation[] choices, IParameterSymbol parameter) =>
        choices.Any(choice => Keeps(choice, parameter))
        && choices.All(choice => Keeps(choice, parameter) || Repeats(choice, _ => false));

    /// <summary>Whether a type is one of the runtime's values, or its functions of numbers.</summary>
    private static bool IsOfRuntime(ITypeSymbol type) =>
        type.ContainingNamespace?.ToDisplayString() == "System"
        && (type.IsValueType || type.Name is "String" or "Math" or "MathF");
}
