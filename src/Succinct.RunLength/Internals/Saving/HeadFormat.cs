using System.Runtime.InteropServices;
using Succinct.Internals;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Heads;
using Succinct.RunLength.Internals.Sources;
using Succinct.RunLength.Internals.Storage;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>The heads of one part: a page of integers, or a list of values and, if any recurs, a code for each run.</summary>
internal sealed class HeadFormat<T>
{
    /// <summary>A part of long strings ends early, so that reading one run stays cheap.</summary>
    private const int MostValueBytes = 1 << 20;

    private readonly List<T> _values = [];
    private IntPage _packed = IntPage.Empty;

    /// <summary>Gathers the heads of up to that many runs.</summary>
    public HeadFormat(RunSource<T> source, long first, int most)
    {
        if (Element<T>.IsInteger)
        {
            GatherIntegers(source, first, most);
        }
        else
        {
            GatherValues(source, first, most);
        }
    }

    public int Count { get; private set; }

    public static HeadPage<T> Read(PartReader part, long first, int count)
    {
        if (Element<T>.IsInteger)
        {
            IntPage page = IntPageFormat.Read(part, count);
            for (
                int slot = 0;
                typeof(T) == typeof(bool) && page is not { Kind: PageKind.Plain, Width: 1, Lowest: 0 } && slot < count;
                slot++
            )
            {
                if ((byte)page.Get(slot) > 1)
                {
                    throw part.Damaged($"a bool has the value {(byte)page.Get(slot)}");
                }
            }

            return new HeadPage<T>(first, count, page, null);
        }

        var values = new T[
            part.ReadNumber(
                1,
                Math.Min(count, part.Rest.Length / Math.Max(1, ValueFormat<T>.ElementBytes)),
                "the number of values"
            )
        ];
        ValueFormat<T>.Read(part, values);
        IntPage codes = default;
        if (values.Length < count)
        {
            codes = IntPage.Create(count, Math.Max(1, Bits.Width((ulong)values.Length - 1)), 0);
            Span<byte> fields = IntPageFormat.FieldsOf(in codes, count);
            part.ReadBytes(fields.Length).CopyTo(fields);
            IntPageFormat.RequireCodesBelow(part, in codes, count, values.Length);
        }

        return new HeadPage<T>(first, count, codes, values);
    }

    public void Write(PartWriter writer)
    {
        if (Element<T>.IsInteger)
        {
            IntPageFormat.Write(writer, in _packed, Count);
            return;
        }

        writer.WriteNumber(_values.Count);
        ValueFormat<T>.Write(writer, CollectionsMarshal.AsSpan(_values));
        if (_values.Count < Count)
        {
            writer.WriteBytes(IntPageFormat.FieldsOf(in _packed, Count));
        }
    }

    private void GatherIntegers(RunSource<T> source, long first, int count)
    {
        Count = count;
        HeadPage<T> page = source.HeadsAt(first);
        if (page.First == first && page.Count == count && page.Packed.Room == 0)
        {
            _packed = page.Packed;
            return;
        }

        for (long run = first; run < first + count; run++)
        {
            page = run < page.End ? page : source.HeadsAt(run);
            _packed.Append((int)(run - first), Element<T>.ToInteger(page[run]), spareBits: 64 * count, count);
        }

        _packed = PageSealer.Seal(_packed, count);
    }

    /// <summary>Heads that share a place in memory share a value in the file, so nothing has to be hashed.</summary>
    private void GatherValues(RunSource<T> source, long first, int most)
    {
        Span<long> codes = stackalloc long[most];
        T[]? shared = null;
        int[] known = [];
        long bytes = 0;
        while (Count < most && bytes < MostValueBytes)
        {
            HeadPage<T> page = source.HeadsAt(first + Count);
            if (page.Packed.Words is null && !ValueFormat<T>.IsString)
            {
                int count = (int)Math.Min(most - Count, page.End - first - Count);
                _values.AddRange(page.Values.AsSpan(page.PlaceOf(first + Count), count));
                bytes += (long)count * ValueFormat<T>.ElementBytes;
                for (; count > 0; count--)
                {
                    codes[Count++] = _values.Count - count;
                }

                continue;
            }

            if (page.Values != shared)
            {
                shared = page.Values!;
                known = new int[shared.Length];
            }

            for (long run = first + Count; run < page.End && Count < most && bytes < MostValueBytes; run++)
            {
                int place = page.PlaceOf(run);
                if (known[place] == 0)
                {
                    _values.Add(shared![place]);
                    known[place] = _values.Count;
                    bytes += ValueFormat<T>.SizeOf(shared[place]);
                }

                codes[Count++] = known[place] - 1;
            }
        }

        _packed = IntPage.Create(Count, Math.Max(1, Bits.Width((ulong)_values.Count - 1)), 0);
        Bits.Pack(ref _packed.Words[0], 0, codes[..Count], 0, _packed.Width);
    }
}
