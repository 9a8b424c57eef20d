using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Legacy;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;
using Succinct.RunLength.Internals.Stores;

namespace Succinct.RunLength.Internals.Saving;

/// <summary>Reads a saved vector of any version from a stream, part by part, and no byte after it.</summary>
internal sealed class VectorReader(Transport transport) : IDisposable
{
    private readonly SavedStream _stream = new(transport, SavedKind.RunLengthVector);
    private readonly PartDirectory _directory = new();
    private readonly List<Border> _ends = [];
    private Version1Vector? _version1;
    private FrameReader? _first;
    private EncodedPart? _part;
    private uint _salt;
    private long _position;
    private long _run;

    public VectorHeader Header { get; private set; } = null!;

    /// <summary>The current runs of a file before version 4.</summary>
    public RunBatch LegacyBatch { get; } = new();

    public static async Task<RunStore<T>> LoadAsync<T>(
        Transport transport,
        SchemaBinder binder,
        IEqualityComparer<T>? comparer,
        Action<long?>? onLabel = null
    )
    {
        using var reader = new VectorReader(transport);
        using var batch = new RunBatch();
        await reader.OpenAsync().ConfigureAwait(false);
        onLabel?.Invoke(reader.Header.Label);
        FieldBinding[] bindings = binder.Bind(reader.Header.Schema);
        RunStore<T> store = Shape<T>.Instance.CreateStore(reader.Header.Options, comparer);
        while (await reader.MoveNextAsync().ConfigureAwait(false))
        {
            store.Append(field => reader.Read(bindings[field], batch), joins: reader.Header.RunCount < 0);
        }

        return store;
    }

    public async Task OpenAsync()
    {
        if (await _stream.OpenAsync().ConfigureAwait(false) is PacketReader packets)
        {
            _version1 = new Version1Vector(packets);
            Header = new(1, _version1.Schema, _version1.Starts.Options, _version1.Starts.Length, _version1.Starts.OneCount);
            return;
        }

        _first = await _stream.ReadFrameAsync(0, 0).ConfigureAwait(false);
        (Header, _salt) = (VectorHeader.Read(_first, _stream.Version), _first.Checksum);
    }

    /// <summary>Reads the next part, or else checks what follows the last.</summary>
    public async ValueTask<bool> MoveNextAsync()
    {
        if (_position == Header.Length)
        {
            await FinishAsync().ConfigureAwait(false);
            return false;
        }

        if (!Envelope.IsLegacy(Header.Version))
        {
            FrameReader body = await _stream.ReadSaltedAsync(_salt, 0).ConfigureAwait(false);
            _directory.Load(body, Header.Schema.Fields.Length);
            if (_directory.Start != _position || _directory.End > Header.Length)
            {
                throw body.Damaged("the parts do not add up to the length");
            }

            _part = _directory.ToPart(
                Header.Schema,
                await _stream.ReadBytesAsync(_directory.BodyBytes).ConfigureAwait(false),
                withStatistics: false
            );
            _ends.Add(new Border(_position = _part.End, _stream.Offset));
            return true;
        }

        _version1?.Read(LegacyBatch);
        if (_version1 is null)
        {
            FrameReader frame = _run == 0 ? _first! : await _stream.ReadFrameAsync(_position, _run).ConfigureAwait(false);
            LegacyRuns.Read(frame, Header.Version, Header.Schema, _position, Header.RunCount - _run, LegacyBatch);
            frame.Finish();
            if (_run + LegacyBatch.Count == Header.RunCount ? LegacyBatch.End != Header.Length : LegacyBatch.End >= Header.Length)
            {
                throw frame.Damaged("the runs do not add up to the length");
            }
        }

        (_position, _run) = (LegacyBatch.End, _run + LegacyBatch.Count);
        return true;
    }

    public void Dispose() => LegacyBatch.Dispose();

    private RunBatch Read(FieldBinding binding, RunBatch batch)
    {
        if (_part is null && !binding.TryFillDefault(batch, LegacyBatch.Start, LegacyBatch.End))
        {
            Field stored = Header.Schema.Fields[0];
            LegacyBatch.CopyTo(LegacyBatch.Start, LegacyBatch.End, RunBatch.MaxRuns, stored.Kind == FieldKind.String, batch);
            binding.Convert(batch, stored);
        }

        return _part?.Read(binding, batch) ?? batch;
    }

    private async Task FinishAsync()
    {
        _version1?.Finish();
        if (Header.Version is 2 or 3)
        {
            _first!.Finish();
            await _stream.FinishAsync(Header.Length, Header.RunCount).ConfigureAwait(false);
        }
        else if (!Envelope.IsLegacy(Header.Version))
        {
            long offset = _stream.Offset;
            byte[] index = VectorIndex.ToBytes(_ends, Header.Length, offset, _salt);
            ArraySegment<byte> found = await _stream.ReadBytesAsync(index.Length).ConfigureAwait(false);
            if (!found.AsSpan().SequenceEqual(index))
            {
                throw Envelope.Damaged(offset, "the index does not agree with the data");
            }
        }
    }
}
