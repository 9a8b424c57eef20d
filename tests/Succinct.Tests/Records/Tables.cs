using System.Globalization;
using System.IO.Compression;
using System.Text;
using Succinct.RunLength;

namespace Succinct.Tables;

[RunLengthRecord]
internal partial record struct Lora(
    DateTime Time,
    string Device,
    string Gateway,
    int Frame,
    long Frequency,
    int Rssi,
    double Snr,
    double? Celsius,
    double? Pressure,
    double? Battery
);

[RunLengthRecord]
internal partial record struct Weather(
    DateTime Time,
    int? Pm25,
    int DewPoint,
    double Celsius,
    double Pressure,
    string Wind,
    double WindTotal,
    int SnowHours,
    int RainHours
);

[RunLengthRecord]
internal partial record struct Quote(DateTime Time, string Exchange, double Bid, int BidSize, double Ask, int AskSize);

[RunLengthRecord]
internal partial record struct Flow(
    DateTime Time,
    string Uid,
    int SourcePort,
    int Port,
    string? Version,
    string? Cipher,
    string? Server,
    bool Resumed,
    bool Established,
    string? History
);

[RunLengthRecord]
internal partial record struct Power(DateTime Time, double Demand, double Celsius, bool Holiday);

[RunLengthRecord]
internal partial record struct LogLine(
    DateTime Time,
    string Pod,
    string Level,
    string Logger,
    int Line,
    string Trace,
    string Span,
    string Message
);

[RunLengthRecord]
internal partial record struct Flight(DateTime Time, string Icao24, string Callsign, double Altitude, double Groundspeed);

[RunLengthRecord]
internal sealed partial record LogContext(string Pod, string Logger, int Line);

/// <summary>A line of service_log as an event store would declare it.</summary>
[RunLengthRecord]
internal sealed partial record LogEvent(DateTime Time, string Level, LogContext Context, Dictionary<string, string> Tags, byte[] Payload)
{
    public static LogEvent Of(LogLine line) =>
        new(
            line.Time,
            line.Level,
            new LogContext(line.Pod, line.Logger, line.Line),
            new() { ["trace"] = line.Trace, ["span"] = line.Span },
            Encoding.UTF8.GetBytes(line.Message)
        );
}

/// <summary>Work on the rows of a table, in their own type.</summary>
internal interface ITableWork<out TResult>
{
    TResult Run<T>(T[] rows);
}

/// <summary>Reads the six real tables as records. The tests and the benchmarks share this file.</summary>
internal static class RealTables
{
    public static readonly string[] Names = ["lora_sensors", "weather", "quotes", "electricity", "tls_flows", "service_log"];

    public static Lora[] ReadLora(string folder) =>
        Read(folder, "lora_sensors", c => new Lora(
            c.Time,
            c[1],
            c[2],
            c.Int(3),
            c.Get<long>(4),
            c.Int(5),
            c.Real(6),
            c.OrNull<double>(7),
            c.OrNull<double>(8),
            c.OrNull<double>(9)
        ));

    public static Quote[] ReadQuotes(string folder) =>
        Read(folder, "quotes", c => new Quote(c.Time, c[1], c.Real(2), c.Int(3), c.Real(4), c.Int(5)));

    public static Flight[] ReadAirTraffic(string folder) =>
        Read(folder, "air_traffic", c => new Flight(c.Time, c[1], c[2], c.Real(3), c.Real(4)));

    public static LogLine[] ReadServiceLog(string folder) =>
        Read(folder, "service_log", c => new LogLine(c.Time, c[1], c[2], c[3], c.Int(4), c[5], c[6], c[7]));

    /// <summary>The lines of a compressed text file.</summary>
    public static string[] ReadLines(string folder, string file)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Path.Join(folder, file)), CompressionMode.Decompress));
        return reader.ReadToEnd().Split('\n')[..^1];
    }

    public static TResult Use<TResult>(string folder, string name, ITableWork<TResult> work) =>
        name switch
        {
            "lora_sensors" => work.Run(ReadLora(folder)),
            "quotes" => work.Run(ReadQuotes(folder)),
            "weather" => work.Run(
                Read(folder, name, c => new Weather(
                    c.Time,
                    c.OrNull<int>(1),
                    c.Int(2),
                    c.Real(3),
                    c.Real(4),
                    c[5],
                    c.Real(6),
                    c.Int(7),
                    c.Int(8)
                ))
            ),
            "electricity" => work.Run(Read(folder, name, c => new Power(c.Time, c.Real(1), c.Real(2), c[3] == "1"))),
            "tls_flows" => work.Run(
                Read(folder, name, c => new Flow(
                    c.Time,
                    c[1],
                    c.Int(2),
                    c.Int(3),
                    c.Text(4),
                    c.Text(5),
                    c.Text(6),
                    c[7] == "1",
                    c[8] == "1",
                    c.Text(9)
                ))
            ),
            _ => work.Run(ReadServiceLog(folder)),
        };

    private static T[] Read<T>(string folder, string name, Func<Cells, T> parse) =>
        [.. ReadLines(folder, name + ".tsv.gz").Skip(1).Select(line => parse(new Cells(line.Split('\t'))))];

    private readonly struct Cells(string[] cells)
    {
        public DateTime Time => DateTime.UnixEpoch.AddTicks(Get<long>(0) * TimeSpan.TicksPerMicrosecond);

        public string this[int column] => cells[column];

        public string? Text(int column) => cells[column] == "" ? null : cells[column];

        public int Int(int column) => Get<int>(column);

        public double Real(int column) => Get<double>(column);

        public T Get<T>(int column)
            where T : IParsable<T> => T.Parse(cells[column], CultureInfo.InvariantCulture);

        public T? OrNull<T>(int column)
            where T : struct, IParsable<T> => cells[column] == "" ? null : Get<T>(column);
    }
}

/// <summary>One field of some records as a vector of its own.</summary>
internal abstract class FieldAlone
{
    public abstract long SizeInBytes { get; }

    public abstract byte[] Saved { get; }

    /// <summary>Each field of some records, which it finds as a user's code would: in their class <c>Fields</c>.</summary>
    public static FieldAlone[] All<T>(RunLengthView<T> records) =>
        [
            .. typeof(T)
                .GetNestedType("Fields")!
                .GetProperties()
                .Select(field =>
                    (FieldAlone)
                        Activator.CreateInstance(
                            typeof(Typed<,>).MakeGenericType(field.PropertyType.GenericTypeArguments),
                            records,
                            field.GetValue(null)
                        )!
                ),
        ];

    /// <summary>Appends the values one by one to a new vector.</summary>
    public abstract void Add();

    public abstract void CopyTo();

    public abstract void Save(Stream stream);

    public abstract void Load();

    private sealed class Typed<T, TField> : FieldAlone
    {
        private readonly TField[] _values;
        private readonly TField[] _copy;
        private readonly RunLengthVector<TField> _vector;

        public Typed(RunLengthView<T> records, RecordField<T, TField> field)
        {
            _values = [.. records.Field(field)];
            _copy = [.. _values];
            _vector = RunLengthVector.Create<TField>(_values);
            _vector.TrimExcess();
            using var stream = new MemoryStream();
            _vector.Save(stream);
            Saved = stream.ToArray();
        }

        public override long SizeInBytes => _vector.SizeInBytes;

        public override byte[] Saved { get; }

        public override void Add()
        {
            RunLengthVector<TField> vector = [];
            foreach (TField value in _values)
            {
                vector.Add(value);
            }
        }

        public override void CopyTo() => _vector.CopyTo(_copy);

        public override void Save(Stream stream) => _vector.Save(stream);

        public override void Load() => RunLengthVector<TField>.Load(new MemoryStream(Saved));
    }
}
