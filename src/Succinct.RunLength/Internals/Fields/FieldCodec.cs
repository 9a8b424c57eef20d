using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Succinct.RunLength.Internals.Numbers;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>Moves values of one type into batches and out of them.</summary>
internal static class FieldCodec<T>
{
    public static readonly FieldKind Kind = FieldKinds.Of(Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T));

    /// <summary>Where the value lies, unless it is a string or bytes.</summary>
    public static readonly Member? Member = Kind is FieldKind.Bytes or FieldKind.String
        ? null
        : Member.Sole(Kind, Unsafe.SizeOf<T>());

    public static bool IsSupported => Kind == FieldKind.String || !RuntimeHelpers.IsReferenceOrContainsReferences<T>();

    public static int LimbCount => Kind == FieldKind.Bytes ? Limbs<T>.Count : Kind.LimbCount();

    /// <summary>Fills the heads of a batch that has as many runs. A string gets an entry for each.</summary>
    public static void Split(ReadOnlySpan<T> heads, RunBatch batch)
    {
        if (Member is not null)
        {
            batch.HasNulls = Member.IsNullable;
            Member.Gather(ref FirstByte(heads), Unsafe.SizeOf<T>(), batch.Low, batch.High, batch.Nulls);
            batch.HasNulls = batch.Nulls.Contains((byte)1);
        }
        else if (Kind == FieldKind.Bytes)
        {
            Limbs<T>.Split(heads, batch.Limbs, batch.Stride);
        }
        else
        {
            batch.HasNulls = true;
            batch.Texts.Clear();
            for (int i = 0; i < heads.Length; i++)
            {
                (batch.Low[i], batch.Nulls[i]) = (
                    batch.Texts.Add(heads[i] as string ?? ""),
                    heads[i] is null ? (byte)1 : (byte)0
                );
            }
        }
    }

    /// <summary>Fills the heads of a batch that has one limb for each run, as <see cref="RunBatch.Objects"/>.</summary>
    public static void KeepAsObjects(ReadOnlySpan<T> heads, RunBatch batch)
    {
        if (batch.Objects is not T[] objects || objects.Length < heads.Length)
        {
            batch.Objects = objects = new T[BitOperations.RoundUpToPowerOf2((uint)heads.Length)];
        }

        heads.CopyTo(objects);
        Sequences.CountUp(batch.Low, 0);
        batch.HasNulls = default(T) is null;
        Span<byte> nulls = batch.Nulls;
        for (int run = 0; run < nulls.Length; run++)
        {
            nulls[run] = heads[run] is null ? (byte)1 : (byte)0;
        }
    }

    /// <summary>Fills the heads with those of a batch from a run on.</summary>
    public static void Join(RunBatch batch, int run, Span<T> heads)
    {
        ReadOnlySpan<long> low = batch.Low.Slice(run, heads.Length);
        ReadOnlySpan<byte> nulls = batch.HasNulls ? batch.Nulls[run..] : default;
        if (Member is not null)
        {
            Member.Scatter(
                ref FirstByte(heads),
                Unsafe.SizeOf<T>(),
                low,
                batch.LimbCount > 1 ? batch.High[run..] : default,
                nulls
            );
        }
        else if (Kind == FieldKind.Bytes)
        {
            Limbs<T>.Join(batch.Limbs[run..], batch.Stride, heads);
        }
        else
        {
            TextTable table = batch.Texts;
            Span<string?> texts = MemoryMarshal.CreateSpan(ref Unsafe.As<byte, string?>(ref FirstByte(heads)), heads.Length);
            for (int i = 0; i < texts.Length; i++)
            {
                texts[i] = !nulls.IsEmpty && nulls[i] != 0 ? null : table[(int)low[i]];
            }
        }
    }

    /// <summary>Gives the heads of a batch without copying them, if each is its one limb.</summary>
    public static bool TryViewHeads(RunBatch batch, out Span<T> heads)
    {
        bool areLimbs = Unsafe.SizeOf<T>() == sizeof(long) && Kind.Size() == sizeof(long);
        heads = areLimbs ? MemoryMarshal.CreateSpan(ref Unsafe.As<long, T>(ref batch.Low[0]), batch.Count) : default;
        return areLimbs;
    }

    /// <summary>For any kind but bytes.</summary>
    public static Scalar ToScalar(T value)
    {
        (long low, long high, byte isNull) = (0, 0, 0);
        Member?.Gather(ref Unsafe.As<T, byte>(ref value), 0, new(ref low), new(ref high), new(ref isNull));
        return Member is null ? Scalar.Of(value as string) : new Scalar(isNull == 0, low, high);
    }

    /// <inheritdoc cref="ToScalar"/>
    public static T FromScalar(Scalar scalar)
    {
        T value = default!;
        (long low, long high) = (scalar.Low, scalar.High);
        if (scalar.IsPresent)
        {
            Member?.Scatter(ref Unsafe.As<T, byte>(ref value), 0, new(in low), new(in high), default);
        }

        return Member is null ? (T)(object)scalar.Text! : value;
    }

    public static ref byte FirstByte(ReadOnlySpan<T> values) => ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(values));
}
