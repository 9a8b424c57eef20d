namespace Succinct.RunLength.Internals.Fields;

/// <summary>The members of the enum that a field, or a member of a plain struct, had when it was stored. Immutable.</summary>
/// <remarks>An enum is stored as its number, so a member that gets another number would be read as another member.</remarks>
/// <param name="Field">The name of the field.</param>
/// <param name="Members">Each member's name and number.</param>
internal sealed record EnumNames(string Field, (string Name, long Number)[] Members)
{
    /// <summary>Those of a type that is an enum or a nullable one, and else none.</summary>
    public static EnumNames[] Of(string field, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (!type.IsEnum)
        {
            return [];
        }

        IEnumerable<long> numbers = Enum.GetValuesAsUnderlyingType(type)
            .Cast<object>()
            .Select(number => number is ulong large ? (long)large : Convert.ToInt64(number, null));
        return [new(field, [.. Enum.GetNames(type).Zip(numbers).OrderBy(member => member.First, StringComparer.Ordinal)])];
    }

    /// <summary>Requires that each of these members that a program's enum still has has kept its number.</summary>
    public void RequireSameNumbers(EnumNames wanted)
    {
        Dictionary<string, long> numbers = wanted.Members.ToDictionary();
        foreach ((string name, long stored) in Members)
        {
            if (numbers.TryGetValue(name, out long number) && number != stored)
            {
                throw new InvalidDataException(
                    $"The field {wanted.Field} was stored when {name} had the number {stored}, and it now has {number}. "
                        + $"Give the enum's old members their old numbers, as in '{name} = {stored}'."
                );
            }
        }
    }

    public bool Equals(EnumNames? other) => Field == other?.Field && Members.SequenceEqual(other.Members);

    public override int GetHashCode() => Field.GetHashCode(StringComparison.Ordinal);
}
