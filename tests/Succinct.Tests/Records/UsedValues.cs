using System.Runtime.CompilerServices;

namespace Succinct.Tests.Records;

/// <summary>Uses values that a loader has accepted, so that one that its type cannot have throws.</summary>
internal static class UsedValues
{
    /// <summary>Makes a value, or each field of a record, anew of its parts, which .NET checks.</summary>
    public static void Use(object? value)
    {
        if (value is EveryField)
        {
            Array.ForEach(typeof(EveryField).GetProperties(), property => Use(property.GetValue(value)));
        }

        object? again = value switch
        {
            decimal number => new decimal(decimal.GetBits(number)) + 0.0m,
            DateTime time => new DateTime(time.Ticks),
            DateTimeOffset time => new DateTimeOffset(time.Ticks, time.Offset),
            DateOnly date => DateOnly.FromDayNumber(date.DayNumber),
            TimeOnly time => new TimeOnly(time.Ticks),
            bool flag when Unsafe.BitCast<bool, byte>(flag) > 1 => throw new ArgumentException("It is no bool.", nameof(value)),
            _ => value,
        };
        GC.KeepAlive(again?.ToString());
    }
}
