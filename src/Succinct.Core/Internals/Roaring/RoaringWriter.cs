using System.Runtime.InteropServices;
using System.Text;
using Succinct.Internals.Segments;

namespace Succinct.Internals.Roaring;

/// <summary>Writes Roaring's portable format, with runs wherever they are smaller. It holds one container at a time.</summary>
internal sealed class RoaringWriter(LearnedBitVector bits, Stream stream)
{
    private const int BucketShift = 32;

    private readonly Stream _stream = stream ?? throw new ArgumentNullException(nameof(stream));
    private readonly List<OneRun> _runs = [];

    public void Write32()
    {
        if (NextOne(1L << BucketShift) is >= 0 and long stray)
        {
            throw new InvalidOperationException($"A 32-bit bitmap cannot hold the one at {stray}. Use SaveRoaring64.");
        }

        WriteBitmap(0);
    }

    public void Write64()
    {
        _stream.Write(BitConverter.GetBytes(Keys(0, BucketShift).LongCount()));
        foreach (long key in Keys(0, BucketShift))
        {
            _stream.Write(BitConverter.GetBytes((uint)key));
            WriteBitmap(key);
        }
    }

    private long NextOne(long position) => (ulong)position < (ulong)bits.Length ? bits.Successor(position) : -1;

    /// <summary>The high bits that the ones from a position on have, each once.</summary>
    private IEnumerable<long> Keys(long start, int shift)
    {
        for (long one = NextOne(start); one >= 0; one = NextOne(((one >> shift) + 1) << shift))
        {
            yield return one >> shift;
        }
    }

    private void WriteBitmap(long bucket)
    {
        Container[] containers = [.. Keys(bucket << BucketShift, 16).TakeWhile(key => key >> 16 == bucket).Select(Gather)];
        using var pending = new MemoryStream();
        using var writer = new BinaryWriter(pending, Encoding.UTF8);
        WriteHeader(writer, containers);
        foreach (Container container in containers)
        {
            WriteBody(writer, Gather(container.Key));
            if (pending.Length >= RoaringFormat.ContainerLength)
            {
                pending.WriteTo(_stream);
                pending.SetLength(0);
            }
        }

        pending.WriteTo(_stream);
    }

    private static void WriteHeader(BinaryWriter writer, Container[] containers)
    {
        bool hasRuns = Array.Exists(containers, container => container.IsRuns);
        if (hasRuns)
        {
            writer.Write(RoaringFormat.CookieWithRuns | ((containers.Length - 1) << 16));
            foreach (Container[] eight in containers.Chunk(8))
            {
                writer.Write((byte)eight.Select((container, bit) => container.IsRuns ? 1 << bit : 0).Sum());
            }
        }
        else
        {
            writer.Write(RoaringFormat.CookieWithoutRuns);
            writer.Write(containers.Length);
        }

        foreach (Container container in containers)
        {
            writer.Write((ushort)container.Key);
            writer.Write((ushort)(container.OneCount - 1));
        }

        long offset = writer.BaseStream.Length + (4 * containers.Length);
        foreach (Container container in RoaringFormat.HasOffsets(hasRuns, containers.Length) ? containers : [])
        {
            writer.Write((uint)offset);
            offset += container.Bytes;
        }
    }

    private void WriteBody(BinaryWriter writer, Container container)
    {
        if (container.IsRuns)
        {
            writer.Write((ushort)_runs.Count);
            foreach (OneRun run in _runs)
            {
                writer.Write((ushort)run.Start);
                writer.Write((ushort)(run.Length - 1));
            }
        }
        else if (container.OneCount > RoaringFormat.MostInArray)
        {
            Span<ulong> words = stackalloc ulong[RoaringFormat.BitmapBytes / 8];
            foreach (OneRun run in _runs)
            {
                Bits.SetRange(words, run.Start, run.End);
            }

            writer.Write(MemoryMarshal.AsBytes(words));
        }
        else
        {
            foreach (OneRun run in _runs)
            {
                for (long one = run.Start; one < run.End; one++)
                {
                    writer.Write((ushort)one);
                }
            }
        }
    }

    /// <summary>Puts a container's runs into <see cref="_runs"/>, counted from its start.</summary>
    private Container Gather(long key)
    {
        long origin = key << 16;
        long rank = bits.CountThrough(origin - 1);
        long end = bits.CountThrough(Math.Min(bits.Length - 1, origin + (RoaringFormat.ContainerLength - 1)));
        int oneCount = (int)(end - rank);
        Span<OneRun> batch = stackalloc OneRun[OneRunWriter.MaxBatch];
        _runs.Clear();
        while (rank < end)
        {
            foreach (OneRun run in batch[..bits.CopyRuns(ref rank, end - rank, batch)])
            {
                var own = new OneRun(run.Start - origin, Math.Min(run.End - origin, RoaringFormat.ContainerLength));
                if (_runs.Count > 0 && _runs[^1].End == own.Start)
                {
                    _runs[^1] = _runs[^1] with { End = own.End };
                }
                else if (own.Length > 0)
                {
                    _runs.Add(own);
                }
            }
        }

        return new Container(key, oneCount, _runs.Count);
    }

    private readonly record struct Container(long Key, int OneCount, int RunCount)
    {
        public bool IsRuns => RunBytes < PlainBytes;

        public int Bytes => Math.Min(RunBytes, PlainBytes);

        private int RunBytes => 2 + (4 * RunCount);

        private int PlainBytes => Math.Min(2 * OneCount, RoaringFormat.BitmapBytes);
    }
}
