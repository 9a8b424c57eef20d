using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals;

/// <summary>Compares boxed values field by field, through reflection.</summary>
internal static class FieldComparer
{
    private const DynamicallyAccessedMemberTypes All =
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields;

    [DynamicDependency(All, typeof(DateTimeOffset))]
    [DynamicDependency(All, typeof(KeyValuePair<,>))]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A type whose fields are gone is compared by its bytes.")]
    public static bool AreIdentical(object? a, object? b)
    {
        if (a is not ValueType || b is null || a.GetType() != b.GetType())
        {
            return Element<object?>.AreIdentical(a, b);
        }

        // Tuples show their items without reflection, which Native AOT may have left out.
        if (a is ITuple first && b is ITuple second && a.GetType().Assembly == typeof(ITuple).Assembly)
        {
            return Enumerable.Range(0, first.Length).All(item => AreIdentical(first[item], second[item]));
        }

        FieldInfo[] fields = a.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);

        // An inline array or a fixed buffer shows only its first element, and a pointer is boxed anew at each read.
        bool isOpaque =
            fields is []
            || (
                fields is [var only]
                && (only.FieldType.IsPrimitive || a.GetType().IsDefined(typeof(InlineArrayAttribute), inherit: false))
            )
            || Array.Exists(fields, field => field.FieldType.IsPointer);
        return isOpaque
            ? RuntimeHelpers.Equals(a, b)
            : Array.TrueForAll(fields, field => AreIdentical(field.GetValue(a), field.GetValue(b)));
    }
}
