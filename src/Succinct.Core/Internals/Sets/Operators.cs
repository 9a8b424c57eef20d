using System.Numerics;

namespace Succinct.Internals.Sets;

/// <summary>A bitwise operation that gives 0 for two zeros.</summary>
internal interface IOperator
{
    static abstract ulong Of(ulong left, ulong right);

    static abstract Vector<ulong> Of(Vector<ulong> left, Vector<ulong> right);
}

internal readonly struct Intersection : IOperator
{
    public static ulong Of(ulong left, ulong right) => left & right;

    public static Vector<ulong> Of(Vector<ulong> left, Vector<ulong> right) => left & right;
}

internal readonly struct Union : IOperator
{
    public static ulong Of(ulong left, ulong right) => left | right;

    public static Vector<ulong> Of(Vector<ulong> left, Vector<ulong> right) => left | right;
}

internal readonly struct SymmetricDifference : IOperator
{
    public static ulong Of(ulong left, ulong right) => left ^ right;

    public static Vector<ulong> Of(Vector<ulong> left, Vector<ulong> right) => left ^ right;
}

internal readonly struct Difference : IOperator
{
    public static ulong Of(ulong left, ulong right) => left & ~right;

    public static Vector<ulong> Of(Vector<ulong> left, Vector<ulong> right) => left & ~right;
}
