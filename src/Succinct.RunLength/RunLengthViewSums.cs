using System.Numerics;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength;

/// <summary>Sums of views of numbers. Thread-safe.</summary>
public static class RunLengthViewSums
{
    /// <summary>The sum of the elements. O(runs).</summary>
    /// <remarks>
    /// Integers are summed exactly, and floating-point numbers as doubles. For a wider sum, <c>Map</c> to a wider type.
    /// </remarks>
    /// <exception cref="OverflowException">The sum does not fit <typeparamref name="T"/>.</exception>
    public static T Sum<T>(this RunLengthView<T> view)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(view);
        var total = new Total<T>();
        foreach (Run<T> run in view.Runs)
        {
            total.Add(run.Value, run.Length);
        }

        return total.Value;
    }

    /// <summary>The sum of the elements that are not null. O(runs).</summary>
    /// <inheritdoc cref="Sum{T}(RunLengthView{T})"/>
    public static T? Sum<T>(this RunLengthView<T?> view)
        where T : struct, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(view);
        var total = new Total<T>();
        foreach (Run<T?> run in view.Runs)
        {
            total.Add(run.Value ?? T.Zero, run.Length);
        }

        return total.Value;
    }

    private struct Total<T>()
        where T : INumber<T>
    {
        private Int128 _whole;
        private double _real;
        private T _other = T.Zero;

        public readonly T Value =>
            IsReal ? T.CreateChecked(_real)
            : !IsWhole ? _other
            : T.CreateSaturating(_whole) is var sum && Int128.CreateTruncating(sum) == _whole ? sum
            : throw new OverflowException($"The sum is {_whole}, which does not fit {typeof(T)}.");

        private static bool IsReal => typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(Half);

        /// <summary>Up to 2^63 integers of 64 bits cannot overflow 128.</summary>
        private static bool IsWhole => typeof(T).IsPrimitive && !IsReal;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T value, long count)
        {
            if (IsReal)
            {
                _real += double.CreateTruncating(value) * count;
            }
            else if (!IsWhole)
            {
                _other = checked(_other + (value * T.CreateChecked(count)));
            }
            else if (Unsafe.SizeOf<T>() <= 4 && count <= int.MaxValue)
            {
                _whole += long.CreateTruncating(value) * count;
            }
            else
            {
                _whole += Int128.CreateTruncating(value) * count;
            }
        }
    }
}
