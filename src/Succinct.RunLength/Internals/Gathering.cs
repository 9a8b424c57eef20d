using Succinct.Internals;

namespace Succinct.RunLength.Internals;

/// <summary>Checks the arguments of a bulk read at once, so that its loop need not.</summary>
internal static class Gathering
{
    public static void Require(ReadOnlySpan<long> indices, long length, int room)
    {
        RequireRoom(indices.Length, room);
        if (
            indices.IndexOfAnyExceptInRange(0, Math.Max(0, length - 1)) is int stray
            && (stray >= 0 || (length == 0 && !indices.IsEmpty))
        )
        {
            Throw.IfNotBelow(indices[Math.Max(0, stray)], length, nameof(indices));
        }
    }

    /// <param name="needed">The elements to be written.</param>
    /// <param name="destination">The elements that the destination holds.</param>
    public static void RequireRoom(long needed, int destination)
    {
        if (needed > destination)
        {
            throw new ArgumentException(
                $"The destination holds {destination} elements, and {needed} are needed.",
                nameof(destination)
            );
        }
    }
}
