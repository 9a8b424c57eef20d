using System.Diagnostics.CodeAnalysis;

namespace Succinct.RunLength;

// System.Text.Json reads an array into any collection that can be added to, under Native AOT too, and with the caller's
// own converters for the elements. The members are explicit, so that they capture no call.
[SuppressMessage("Naming", "CA1710", Justification = "It is a vector first.")]
public sealed partial class RunLengthVector<T> : ICollection<T>
{
    bool ICollection<T>.IsReadOnly => false;

    /// <summary>
    /// Whether there is any element. LINQ's would ask for <see cref="Count"/>, which a long vector does not have.
    /// </summary>
    public bool Any() => Length > 0;

    void ICollection<T>.CopyTo(T[] array, int arrayIndex)
    {
        ArgumentNullException.ThrowIfNull(array);
        CopyTo(array.AsSpan(arrayIndex));
    }

    bool ICollection<T>.Remove(T item) =>
        throw new NotSupportedException("Only the first and the last elements can be removed, with RemoveFirst and RemoveLast.");
}
