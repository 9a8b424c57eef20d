using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;
using Succinct.RunLength.Internals.Fields;
using Field = Apache.Arrow.Field;

namespace Succinct.RunLength.Internals;

/// <summary>Makes the plain arrays for values of one type, batch after batch.</summary>
internal sealed class ArrayMaker<T>
{
    private static readonly FieldKind Kind = FieldCodec<T>.Kind;

    private readonly Codec<T> _codec = Codecs.For<T>();
    private readonly LimbArrays _limbs = new();
    private readonly TextArrays _texts = new();
    private LossyValues? _lossy;

    public IArrowType Type { get; private set; } = NullType.Default;

    public Field FieldOf(string name, bool isNullable) =>
        new(
            name,
            Type,
            isNullable,
            Kind == FieldKind.Guid ? [new("ARROW:extension:name", "arrow.uuid"), new("ARROW:extension:metadata", "")] : null
        );

    /// <summary>Finds the type that holds all of some values exactly. It reads them only if the type depends on them.</summary>
    public void ChooseType(IEnumerable<ArraySegment<T>> batches, ColumnRules rules)
    {
        IEnumerable<T> values = batches.SelectMany(batch => batch);
        Type =
            TimeSurvey.Covers(Kind) ? Survey(batches).ChooseType(rules.TimeUnit)
            : Kind == FieldKind.String && rules.UsesDictionaries && _texts.TryMakeDictionary(values.Cast<string?>())
                ? new DictionaryType(Int32Type.Default, StringType.Default, ordered: false)
            : Kind == FieldKind.Decimal ? DecimalCodec.WideEnoughFor(values.Cast<decimal?>(), rules.DecimalScale)
            : _codec.TypeOf(values);
        _lossy = rules.Changes is null ? null : new LossyValues(Type, rules.Field, rules.Changes);
    }

    public IArrowArray Build(ArraySegment<T> values)
    {
        if (_lossy is not null)
        {
            values = values.Select(_lossy.Fit).ToArray();
        }

        if (Kind == FieldKind.String)
        {
            ref string? first = ref Unsafe.As<byte, string?>(ref FieldCodec<T>.FirstByte(values));
            return _texts.Build(Type, MemoryMarshal.CreateReadOnlySpan(ref first, values.Count));
        }

        if (!LimbArrays.Covers(Kind))
        {
            return _codec.Write(Type, values)!;
        }

        _limbs.Gather<T>(values);
        return _limbs.Build(Kind, Type);
    }

    private TimeSurvey Survey(IEnumerable<ArraySegment<T>> batches)
    {
        var survey = new TimeSurvey(Kind);
        foreach (ArraySegment<T> batch in batches)
        {
            _limbs.Gather<T>(batch);
            survey.Add(_limbs.Low, _limbs.High, _limbs.Nulls);
        }

        return survey;
    }
}
