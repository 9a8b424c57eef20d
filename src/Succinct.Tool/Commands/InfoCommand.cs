using System.Buffers;
using System.CommandLine;
using System.Text;
using System.Text.Json;
using Succinct.RunLength;
using Succinct.Tool.Output;

namespace Succinct.Tool.Commands;

internal sealed class InfoCommand : PathCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object." };

    public InfoCommand(Terminal terminal)
        : base("info", "Show the length, the positions, the format, and each field's type, range and bytes.", terminal) =>
        Add(_json);

    protected override int Run(string path, ParseResult parsed)
    {
        using var data = RunLengthInspector.Open(path);
        FieldFacts[] fields =
        [
            .. data.Fields.Select(field => new FieldFacts(
                field,
                field.Type is null ? "bytes" : data.TypeNameOf(field.Name),
                data.SizeOf(field.Name),
                !RowFilter.HasOrder(field) ? ("null", "null") : data.Visit(field.Name, new Range())
            )),
        ];
        long bytes = SizeOf(path);
        if (parsed.GetValue(_json))
        {
            WriteJson(data, bytes, fields);
            return 0;
        }

        Terminal.WriteLine(
            $"{(data.IsLog ? "Log" : "Saved vector")} of {data.TypeName ?? "records"}, format {data.FormatVersion}, {bytes} bytes"
        );
        Terminal.WriteLine(
            $"length {data.Length}, from position {data.StartPosition} up to {data.StartPosition + data.Length}\n"
        );
        string[][] rows =
        [
            ["Field", "Type", "Bytes", "Least", "Greatest"],
            .. fields.Select(own =>
                (string[])[own.Field.Name, own.TypeName, $"{own.Bytes}", Cut(own.Range.Least), Cut(own.Range.Greatest)]
            ),
        ];
        WriteTable(rows);
        if (fields.Any(own => own.Field.Type is null))
        {
            Terminal.WriteLine(
                $"\nOnly a program that has the type {data.TypeName} can read the bytes, since the data does not describe them."
            );
        }

        return 0;

        static string Cut(string json) => json.Length > 40 ? json[..37] + "..." : json;
    }

    private void WriteJson(RunLengthInspector data, long bytes, FieldFacts[] fields)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WriteString("kind", data.IsLog ? "log" : "vector");
            json.WriteNumber("format", data.FormatVersion);
            json.WriteString("type", data.TypeName);
            json.WriteNumber("length", data.Length);
            json.WriteNumber("startPosition", data.StartPosition);
            json.WriteNumber("bytes", bytes);
            json.WriteStartArray("fields");
            foreach (FieldFacts own in fields)
            {
                json.WriteStartObject();
                json.WriteString("name", own.Field.Name);
                json.WriteString("type", own.TypeName);
                json.WriteNumber("bytes", own.Bytes);
                json.WritePropertyName("min");
                json.WriteRawValue(own.Range.Least, skipInputValidation: true);
                json.WritePropertyName("max");
                json.WriteRawValue(own.Range.Greatest, skipInputValidation: true);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        Terminal.WriteLine(Encoding.UTF8.GetString(text.ToArray()));
    }

    private sealed record FieldFacts(StoredField Field, string TypeName, long Bytes, (string Least, string Greatest) Range);

    /// <summary>The extremes as JSON. The tool has no culture, so strings compare by ordinal.</summary>
    private sealed class Range : IViewVisitor<(string, string)>
    {
        public (string, string) Visit<T>(RunLengthView<T> view) =>
            view.Length == 0 ? ("null", "null") : (Json(view.Min()), Json(view.Max()));

        private static string Json<T>(T value)
        {
            var bytes = new ArrayBufferWriter<byte>();
            JsonValues.Write(bytes, value);
            return Encoding.UTF8.GetString(bytes.WrittenSpan);
        }
    }
}
