using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>
/// Appends parts that are encoded already to a log, all or none. It is the log's writer until it is disposed of.
/// </summary>
internal sealed class LogExtender : IDisposable
{
    private readonly WriterLock _lock;
    private readonly EncodedTail _tail;
    private readonly LogStorage _storage;

    /// <param name="folder">The log's folder.</param>
    /// <param name="schema">The log's own fields, in the current format.</param>
    public LogExtender(IFolder folder, Schema schema)
    {
        _lock = new WriterLock(folder.Path, typeof(RunLengthTableWriter));
        _tail = new EncodedTail(schema, folder.Path);
        var limits = new LogLimits(schema, new RunLengthLogOptions());
        _storage = new LogStorage(_lock, folder, limits, _tail, journal => Recovery.Read(folder, schema, _tail, journal));
    }

    /// <summary>The parts belong to the log once its new manifest names them.</summary>
    public void Append(IEnumerable<EncodedPart> parts)
    {
        lock (_lock)
        {
            if (_tail.End > _tail.Start)
            {
                _storage.MoveTail(_tail.ToPart());
            }

            foreach (EncodedPart part in parts)
            {
                _storage.Parts.Append(part with { Start = _tail.End }, endRun: -1);
                _tail.Skip(part.Length);
            }

            _storage.Checkpoint();
        }
    }

    public void Dispose() => _storage.Dispose();

    /// <summary>The journal's elements as one part. Runs are not counted, since a new part may continue the last one.</summary>
    private sealed class EncodedTail(Schema schema, string folder) : LogTail
    {
        private long _start;

        public override long Start => _start;

        public override long End => Foreign?.End ?? _start;

        public override long FirstRun => -1;

        public override long EndRun => -1;

        public override void Load(Manifest manifest, JournalRecord[] records, long start)
        {
            if (!manifest.Schema.Equals(schema))
            {
                throw new IOException($"Another writer has just changed the fields of the log in '{folder}'.");
            }

            _start = manifest.TailStart;
            EncodedPart[] parts = [.. records.Select(record => record.Part).OfType<EncodedPart>()];
            using var encoder = new PartEncoder(schema);
            Foreign = parts.Length == 0 ? null : encoder.Merge(parts, _start).Detach();
        }

        public override void Clear(long endRun)
        {
            _start = End;
            Foreign = null;
        }

        public void Skip(long length) => _start = checked(_start + length);

        protected override EncodedPart Encode(long position, bool hasStatistics) =>
            throw new InvalidOperationException("The tail has been moved to a file before any checkpoint.");
    }
}
