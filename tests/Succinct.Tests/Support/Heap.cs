using System.Reflection;
using System.Runtime.CompilerServices;

namespace Succinct.Tests.Support;

/// <summary>Weighs an object and all that it refers to, to the byte, by allocating the like of each.</summary>
internal static class Heap
{
    /// <summary>What is shared counts once.</summary>
    public static long BytesOf(object? root) => BytesOf(root, new HashSet<object>(ReferenceEqualityComparer.Instance));

    private static long BytesOf(object? root, HashSet<object> seen)
    {
        // Empty arrays and strings are shared.
        if (root is null or "" or Array { Length: 0 } || !seen.Add(root))
        {
            return 0;
        }

        if (root is string text)
        {
            return Allocated(() => new string('x', text.Length));
        }

        Type type = root.GetType();
        if (root is Array array)
        {
            Type element = type.GetElementType()!;
            return Allocated(() => Array.CreateInstance(element, array.Length))
                + (element.IsPrimitive ? 0 : array.Cast<object?>().Sum(item => BytesOf(item, seen)));
        }

        // A struct lies within what holds it.
        return (type.IsValueType ? 0 : Allocated(() => RuntimeHelpers.GetUninitializedObject(type)))
            + type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Where(field => !field.FieldType.IsPrimitive)
                .Sum(field => BytesOf(field.GetValue(root), seen));
    }

    private static long Allocated(Func<object> allocate)
    {
        // The first call also fills the runtime's caches, and a collection on the way can add to the count.
        long previous;
        long bytes = -1;
        do
        {
            previous = bytes;
            long before = GC.GetAllocatedBytesForCurrentThread();
            GC.KeepAlive(allocate());
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        } while (bytes != previous);
        return bytes;
    }
}
