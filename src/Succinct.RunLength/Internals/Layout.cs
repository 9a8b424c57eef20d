using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Succinct.RunLength.Internals;

/// <summary>Which bytes of a struct are fields, and which are padding, whose content the runtime leaves to chance.</summary>
/// <remarks>
/// A byte is padding if changing it changes no field, at any depth, and <c>Equals</c> agrees. Whatever cannot be looked into
/// counts as data throughout: that may split a run, and never loses a value. The annotation makes Native AOT keep the type's
/// fields.
/// </remarks>
internal static class Layout<
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields)] T
>
{
    /// <summary>No field is aligned so widely that it leaves a gap of this size.</summary>
    private const int LongestGap = 16;

    /// <summary>Ones in every byte that holds a field, or null if all do, or if the type has references.</summary>
    public static readonly byte[]? Mask =
        typeof(T).IsValueType
        && !typeof(T).IsPrimitive
        && !typeof(T).IsEnum
        && !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
            ? FindMask()
            : null;

    public static readonly bool HasPadding = Mask is not null;

    /// <summary>The mask in words, the last filled up with zeros.</summary>
    public static readonly long[] LimbMasks = Mask is null
        ? []
        : MemoryMarshal.Cast<byte, long>((ReadOnlySpan<byte>)[.. Mask, .. new byte[7]]).ToArray();

    private static byte[]? FindMask()
    {
        // Ones make every nullable present and every number an ordinary one.
        T sample = default!;
        Element<T>.BytesOf(ref sample).Fill(1);
        byte[] mask = new byte[Unsafe.SizeOf<T>()];
        for (int place = 0; place < mask.Length; place++)
        {
            T changed = default!;
            Element<T>.BytesOf(ref changed).Fill(1);
            Element<T>.BytesOf(ref changed)[place] = 0;
            mask[place] = FieldComparer.AreIdentical(sample, changed) && AreEqual(sample, changed) ? (byte)0 : byte.MaxValue;
        }

        return mask.AsSpan().Contains((byte)0) && mask.AsSpan().IndexOf(new byte[LongestGap]) < 0 ? mask : null;
    }

    /// <summary>
    /// Trimming may hide fields from reflection, so there a second opinion is asked. The samples may be invalid values.
    /// </summary>
    private static bool AreEqual(T a, T b)
    {
        try
        {
            return RuntimeFeature.IsDynamicCodeCompiled || EqualityComparer<T>.Default.Equals(a, b);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return false;
        }
    }
}
