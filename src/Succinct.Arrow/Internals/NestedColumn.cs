using Apache.Arrow;
using Succinct.RunLength.CompilerServices;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Nested;
using Field = Succinct.RunLength.Internals.Fields.Field;

namespace Succinct.RunLength.Internals;

/// <summary>A column of bytes, records, lists or dictionaries: Arrow's binary, struct, list and map.</summary>
internal sealed class NestedColumn<T> : BatchColumn
{
    private readonly string _name;
    private readonly RunLengthView<T> _view;
    private readonly FieldType<T> _type;
    private readonly Collector _collector;
    private readonly List<T> _rows = [];

    public NestedColumn(string name, RunLengthView<T> view, FieldType<T> type)
        : base(view.StartPosition)
    {
        (_name, _view, _type) = (name, view, type);
        _collector = new Collector(Flattening.Of([type.Declared.Named(name)]));
    }

    public override Apache.Arrow.Field Field => _collector.Root.FieldOf(_name, isNullable: true);

    public override void ChooseType(IEnumerable<List<BitRun>> windows, ColumnRules rules) =>
        _collector.Root.ChooseType(Counts(windows), rules with { Field = _name, UsesDictionaries = false });

    protected override int ReadRows(List<BitRun> window)
    {
        _rows.Clear();
        _collector.Clear();
        foreach (T value in window.SelectMany(range => _view.Slice(range.Start, range.Length)))
        {
            _rows.Add(value);
            _type.Write(value, _collector, 0);
            if (_collector.Size > MostText)
            {
                break;
            }
        }

        return _rows.Count;
    }

    protected override IArrowArray Build(int start, int count)
    {
        if (_collector.Root.Values.Count != count || start > 0)
        {
            _collector.Clear();
            _rows.GetRange(start, count).ForEach(value => _type.Write(value, _collector, 0));
        }

        IArrowArray array = _collector.Root.Build();
        _collector.Clear();
        return array;
    }

    /// <summary>Hands the values of each stored field to its array.</summary>
    private sealed class Collector : NestedWriter
    {
        private readonly List<NestedArray> _arrays = [];

        public Collector(Field[] fields)
            : base(fields) => NestedArray.Create(fields[0].Declared, _arrays);

        public NestedArray Root => _arrays[0];

        /// <summary>About the memory of all values, in chars.</summary>
        public long Size { get; private set; }

        public override void Put(int column, in Scalar value)
        {
            _arrays[column].Add(value);
            Size += 16 + (value.Text?.Length ?? 0);
        }

        public void Clear()
        {
            _arrays.ForEach(array => array.Values.Clear());
            Size = 0;
        }
    }
}
