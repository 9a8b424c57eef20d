using Succinct.Internals.Files;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Log;
using Succinct.RunLength.Internals.Manifests;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Records;

namespace Succinct.RunLength.Internals.Tables;

/// <summary>A log as a table. It shows what was flushed when it was opened or last refreshed. Thread-safe.</summary>
internal sealed class LogTable : StoredTable
{
    private volatile LogState _state;

    public LogTable(IFolder folder)
    {
        Follower = new LogFollower(folder);
        _state = Follower.Refresh();
    }

    public LogFollower Follower { get; }

    public override int Version => _state.Contents.Version;

    public override Schema Schema => _state.Contents.Manifest.Schema;

    public override long Start => _state.Start;

    public override long End => _state.End;

    /// <summary>Those of the latest writer, and then those that only older files have.</summary>
    public override IEnumerable<Field> Fields
    {
        get
        {
            List<Field> fields = [.. Schema.Outermost];
            foreach (
                Schema older in Entries
                    .Reverse()
                    .Select(file => file.Schema)
                    .Except([Schema])
                    .Where(own => own.IsRecord && Schema.IsRecord)
            )
            {
                Field[] others = [.. older.Outermost.Where(own => !fields.Exists(known => older.Matches(own.Name, known.Name)))];
                fields.AddRange(
                    others.Select(own => own.Default is null ? own with { IsNullable = true, AcceptsNull = true } : own)
                );
            }

            return fields;
        }
    }

    protected override FilledFile[] Files
    {
        get
        {
            lock (Follower.Gate)
            {
                return [.. Entries.Select(Follower.Files.Fill)];
            }
        }
    }

    protected override IEnumerable<EncodedPart> LooseParts =>
        _state.Contents.Records.Select(record => record.Part).OfType<EncodedPart>();

    private IEnumerable<FileEntry> Entries => _state.Contents.Manifest.Files.Where(file => file.End.Position > Start);

    public void Refresh()
    {
        lock (Follower.Gate)
        {
            _state = Follower.Refresh();
        }
    }

    public override RunLengthView<T> View<T>(Shape<T> shape) => new Views<T>(this, shape).Current();

    public override void Dispose() => Follower.Dispose();

    /// <summary>Views of a table in one type. Each decodes only the journal's records that the one before did not have.</summary>
    internal sealed class Views<T>(LogTable table, Shape<T> shape)
    {
        private readonly LogElements<T> _elements = new(shape);
        private LogState? _loaded;
        private RunLengthView<T>? _view;

        public SchemaBinder Binder => _elements.Binder;

        public RunLengthView<T> Current()
        {
            lock (table.Follower.Gate)
            {
                LogState state = table._state;
                if (!ReferenceEquals(state, _loaded))
                {
                    LogState? before = _loaded;
                    _loaded = null;
                    if (state.Contents.Salt != before?.Contents.Salt)
                    {
                        _elements.Start(state.Contents.Manifest, state.Start);
                    }

                    _elements.Load(state.Contents.Records, state.End);
                    _view = _elements.View(table.Follower, state);
                    _loaded = state;
                }

                return _view!;
            }
        }
    }
}
