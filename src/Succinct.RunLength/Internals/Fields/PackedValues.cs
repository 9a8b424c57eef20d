using System.Text;
using Succinct.Internals.Serialization;

namespace Succinct.RunLength.Internals.Fields;

/// <summary>The values that one element has in a field within a list or a dictionary, as one string of binary data.</summary>
/// <remarks>
/// Each value is a mark, and unless it is null its limbs' distances from those of the value before, or its length and its bytes.
/// A value with the mark <see cref="Always"/> stands for any number, and is the default of a field that was added later.
/// </remarks>
internal static class PackedValues
{
    /// <summary>The most that binary data may take, or the values of one field in one element.</summary>
    public const int MostBytes = 1 << 28;

    private const int Always = 2;

    /// <summary>Values that are all one.</summary>
    public static string Repeating(FieldKind kind, Scalar value)
    {
        var writer = new Writer(kind);
        writer.Add(value, isAlways: true);
        return writer.Finish()!;
    }

    public static string? Widen(string values, Field stored, FieldKind kind)
    {
        var reader = new Reader(stored);
        var writer = new Writer(kind);
        for (reader.Start(values); reader.BytesLeft > 0;)
        {
            writer.Add(Widening.Apply(stored.Declared.Kind, kind, reader.Next()), reader.IsAlways);
        }

        return writer.Finish();
    }

    private static FieldKind SavedKindOf(FieldKind kind) =>
        kind == FieldKind.Record ? FieldKind.Boolean
        : kind is FieldKind.List or FieldKind.Map ? FieldKind.Int32
        : kind;

    /// <summary>Packs the values of one element after those of another.</summary>
    public sealed class Writer(FieldKind kind)
    {
        private readonly FrameWriter _bytes = new();
        private Scalar _previous;

        public int Length => _bytes.Length;

        public void Add(in Scalar value, bool isAlways = false)
        {
            _bytes.WriteNumber((value.IsPresent ? 1 : 0) + (isAlways ? Always : 0));
            if (value.IsPresent && kind == FieldKind.Binary)
            {
                _bytes.Advance(TextTable.EncodeBinary(value.Text!, _bytes.Reserve(Varint.MaxBytes + value.Text!.Length)));
            }
            else if (value.IsPresent)
            {
                _bytes.WriteScalar(SavedKindOf(kind), value, _previous);
                _previous = value with { Text = null };
            }
        }

        /// <summary>The values so far, or null if there are none. It starts anew.</summary>
        public string? Finish()
        {
            string? values = Length == 0 ? null : Encoding.Latin1.GetString(_bytes.Body);
            Clear();
            return values;
        }

        public void Clear()
        {
            _bytes.Length = 0;
            _previous = default;
        }
    }

    /// <summary>Unpacks the values of one element after those of another.</summary>
    public sealed class Reader(Field stored)
    {
        private readonly FrameReader _frame = new();
        private byte[] _bytes = [];
        private Scalar _previous;
        private Scalar _current;

        /// <summary>Whether the last value stands for all further ones.</summary>
        public bool IsAlways { get; private set; }

        /// <summary>Each value takes one at least.</summary>
        public int BytesLeft => _frame.Rest.Length;

        /// <summary>Whether no value is left that should have been read.</summary>
        public bool IsAtEnd => _frame.Rest is [] or [>= Always, ..];

        public void Start(ReadOnlySpan<char> values)
        {
            if (_bytes.Length < values.Length + FrameReader.Slack)
            {
                _bytes = new byte[values.Length + (values.Length / 2) + FrameReader.Slack];
            }

            _frame.Reset(_bytes, 0, Encoding.Latin1.GetBytes(values, _bytes), 0);
            _previous = default;
            IsAlways = false;
        }

        public Scalar Next()
        {
            try
            {
                return IsAlways && BytesLeft == 0 ? _current : _current = Read();
            }
            catch (InvalidDataException exception)
            {
                throw new InvalidDataException($"The values of the field {stored.Name} are damaged.", exception);
            }
        }

        private Scalar Read()
        {
            long mark = _frame.ReadNumber(0, Always + 1, "the mark of a value");
            IsAlways = mark >= Always;
            return mark % 2 == 0 ? default
                : stored.Declared.Kind == FieldKind.Binary
                    ? Scalar.Of(Encoding.Latin1.GetString(_frame.ReadBytes(_frame.ReadNumber(0, MostBytes, "a length"))))
                : _previous = _frame.ReadScalar(SavedKindOf(stored.Declared.Kind), _previous);
        }
    }
}
