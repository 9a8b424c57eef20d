using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>
/// Finds where the fields of an unmanaged struct lie, by changing one byte at a time and seeing which field changes.
/// </summary>
/// <remarks>The runtime promises no layout, and tells none.</remarks>
internal static class MemberProbe
{
    /// <summary>The time to probe grows with the square of the size.</summary>
    private const int MostBytes = 2048;

    /// <summary>The members as reflection shows them, at any depth.</summary>
    public static Member[] Of<T>() => Of<T>(value => ValuesOf("", value));

    /// <summary>The enums among those members.</summary>
    public static EnumNames[] EnumsOf<T>() =>
        [.. ValuesOf("", Sample<T>(-1)).SelectMany(pair => EnumNames.Of(pair.Name, pair.Value!.GetType()))];

    /// <summary>The members behind the named values that a function reads from an element.</summary>
    public static Member[] Of<T>(Func<T, IEnumerable<(string Name, object? Value)>> valuesOf)
    {
        if (Unsafe.SizeOf<T>() > MostBytes)
        {
            return [];
        }

        (string Name, object? Value)[] usual = [.. valuesOf(Sample<T>(-1)).Where(pair => pair.Value is not null)];
        (int Offset, int Presence)[] places = [.. usual.Select(_ => (-1, -1))];
        for (int place = 0; place < Unsafe.SizeOf<T>(); place++)
        {
            ILookup<string, object?> changed = valuesOf(Sample<T>(place)).ToLookup(pair => pair.Name, pair => pair.Value);
            for (int i = 0; i < usual.Length; i++)
            {
                object? value = changed[usual[i].Name].FirstOrDefault();
                if (value is null)
                {
                    places[i].Presence = place;
                }
                else if (places[i].Offset < 0 && !FieldComparer.AreIdentical(value, usual[i].Value))
                {
                    places[i].Offset = place;
                }
            }
        }

        return
        [
            .. usual
                .Zip(places)
                .Where(pair => pair.Second.Offset >= 0)
                .Select(pair =>
                    Member.At(
                        pair.First.Name,
                        FieldKinds.Of(pair.First.Value!.GetType()),
                        pair.Second.Offset,
                        pair.Second.Presence
                    )
                )
                .Where(member => member.FitsIn(Unsafe.SizeOf<T>())),
        ];
    }

    /// <summary>Ones make every nullable present and every number an ordinary one.</summary>
    private static T Sample<T>(int zero)
    {
        T sample = default!;
        Element<T>.BytesOf(ref sample).Fill(1);
        Element<T>.BytesOf(ref sample).Slice(Math.Max(0, zero), zero < 0 ? 0 : 1).Clear();
        return sample;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A struct whose fields are gone is one member of bytes.")]
    private static IEnumerable<(string Name, object? Value)> ValuesOf(string name, object? value)
    {
        if (value is not ValueType)
        {
            return [];
        }

        Type type = value.GetType();
        if (FieldKinds.Of(type) != FieldKind.Bytes)
        {
            return [(name, value)];
        }

        if (value is ITuple tuple && type.Assembly == typeof(ITuple).Assembly)
        {
            return Enumerable.Range(0, tuple.Length).SelectMany(item => ValuesOf(Join(name, $"Item{item + 1}"), tuple[item]));
        }

        FieldInfo[] fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        return fields is [] || IsBuffer(type) || Array.Exists(fields, field => field.FieldType.IsPointer)
            ? [(name, value)]
            : fields.SelectMany(field => ValuesOf(Join(name, field.Name), field.GetValue(value)));
    }

    /// <summary>An inline array or a fixed buffer shows only its first element.</summary>
    private static bool IsBuffer(Type type) =>
        type.IsDefined(typeof(InlineArrayAttribute), inherit: false)
        || type.IsDefined(typeof(UnsafeValueTypeAttribute), inherit: false);

    /// <summary>The field behind a property has the property's name in angle brackets.</summary>
    private static string Join(string outer, string name) =>
        (outer == "" ? "" : outer + ".") + (name.StartsWith('<') && name.IndexOf('>') is > 1 and int end ? name[1..end] : name);
}
