using System.Xml.Linq;

namespace Succinct.Benchmarks;

/// <summary>A line chart with a logarithmic x axis, drawn as SVG so that it needs no native library or font.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    private const double Left = 60,
        Right = 560,
        Top = 40,
        Bottom = 380;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly string[] Colors =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
        "#888888",
        "#6A3D9A",
        "#8C510A",
        "#B2DF8A",
    ];

    private readonly List<(string Name, (double X, double Y)[] Points, bool HasMarks)> _series = [];

    public (double Least, double Most) XRange =>
        (_series.Min(series => series.Points.Min(point => point.X)), _series.Max(series => series.Points.Max(point => point.X)));

    public void Add(string name, IEnumerable<(double X, double Y)> points, bool hasMarks = true) =>
        _series.Add((name, [.. points], hasMarks));

    public void Save(string path)
    {
        (double least, double most) = (Math.Log2(XRange.Least) - 0.05, Math.Log2(XRange.Most) + 0.1);
        double highest = Math.Ceiling(5 * _series.Max(series => series.Points.Max(point => point.Y))) / 5;
        List<XElement> parts =
        [
            Shape("rect", ("width", 800), ("height", 430), ("fill", "white")),
            Text(title, Left, 24, "start"),
            Text(xLabel, (Left + Right) / 2, 420, "middle"),
            new(
                Svg + "g",
                new XAttribute("transform", $"translate(16 {(Top + Bottom) / 2}) rotate(-90)"),
                Text(yLabel, 0, 0, "middle")
            ),
        ];
        for (double power = Math.Ceiling(least); power <= most; power += Math.Ceiling((most - least) / 10))
        {
            double x = Math.Pow(2, power);
            parts.AddRange([
                Line([(x, 0), (x, highest)], "#ddd", 1),
                Text(x < 1 ? $"1/{1 / x}" : $"{x}", X(x), Bottom + 18, "middle"),
            ]);
        }

        for (double y = 0; y < highest + 0.01; y += 0.2)
        {
            parts.AddRange([
                Line([(Math.Pow(2, least), y), (Math.Pow(2, most), y)], "#ddd", 1),
                Text($"{y:F1}", Left - 6, Y(y) + 4, "end"),
            ]);
        }

        foreach ((int index, (string name, (double X, double Y)[] points, bool hasMarks)) in _series.Index())
        {
            string color = Colors[index % Colors.Length];
            parts.AddRange([
                Line(points, color, 2),
                Mark(Right + 20, Top + 6 + (22 * index), color),
                Text(name, Right + 32, Top + 10 + (22 * index), "start"),
            ]);
            parts.AddRange(points.Where(_ => hasMarks).Select(point => Mark(X(point.X), Y(point.Y), color)));
        }

        XElement picture = Shape("svg", ("viewBox", "0 0 800 430"), ("font-family", "sans-serif"), ("font-size", 13));
        picture.Add(parts);
        File.WriteAllText(path, picture + "\n");

        double X(double x) => Math.Round(Left + ((Right - Left) * (Math.Log2(x) - least) / (most - least)), 1);

        double Y(double y) => Math.Round(Bottom - ((Bottom - Top) * y / highest), 1);

        XElement Line((double X, double Y)[] points, string color, int width) =>
            Shape(
                "polyline",
                ("points", string.Join(' ', points.Select(point => $"{X(point.X)},{Y(point.Y)}"))),
                ("fill", "none"),
                ("stroke", color),
                ("stroke-width", width)
            );
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Mark(double x, double y, string color) =>
        Shape("circle", ("cx", x), ("cy", y), ("r", 4.5), ("fill", color));

    private static XElement Text(string text, double x, double y, string anchor)
    {
        XElement element = Shape("text", ("x", x), ("y", y), ("text-anchor", anchor));
        element.Value = text;
        return element;
    }
}
