using System.Globalization;
using System.Security;
using System.Text;

namespace Succinct.Partitioning.Model.Internals.Evaluation;

/// <summary>Draws each block's loads against its limits, and the traffic between the blocks, as SVG.</summary>
internal sealed class Chart(PartitionQuality quality, Traffic traffic)
{
    private const int Left = 64;
    private const int Width = 640;
    private const int BarsHeight = 140;
    private const int MostBars = 320;
    private const string Blue = "#2f6db3";
    private const string Red = "#c8372d";

    private readonly StringBuilder _body = new();
    private int _top = 76;

    public string Draw(string title)
    {
        Text(Left, 28, title.Length > 72 ? $"…{title[^71..]}" : title, size: 16);
        string size = FormattableString.Invariant($"{quality.NodeCount:N0} nodes in {quality.BlockCount:N0} blocks");
        string cut = FormattableString.Invariant($"cut {quality.EdgeCut:N0} ({100 * quality.CutFraction:F2}%)");
        Text(Left, 48, $"{size}, {cut}, {(quality.IsBalanced ? "" : "NOT ")}balanced");
        foreach (BlockLoad load in quality.Loads)
        {
            DrawLoad(load);
        }

        DrawTraffic();
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Width + (2 * Left)}\" height=\"{_top}\" font-family=\"sans-serif\" role=\"img\">\n"
            + $"<title>{Escape(title)}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{_body}</svg>\n";
    }

    /// <summary>Whatever the text holds stays text. Characters that XML cannot hold are replaced.</summary>
    private static string Escape(string text) =>
        SecurityElement.Escape(
            string.Concat(
                text.EnumerateRunes()
                    .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
            )
        );

    private static double FillOf(BlockLoad load, int block) => load.Weights[block] / Math.Max(1.0, load.Limits[block]);

    private void DrawLoad(BlockLoad load)
    {
        int size = (quality.BlockCount + MostBars - 1) / MostBars;
        int count = (quality.BlockCount + size - 1) / size;
        double width = (double)Width / count;
        double scale = BarsHeight / Math.Max(1.0, Math.Max(load.Weights.Max(), load.Limits.Max()));
        int bottom = _top + 12 + BarsHeight;
        Text(
            Left,
            _top,
            $"Load in {load.Name}{(size > 1 ? $", the fullest of every {size} blocks" : "")}. The black line is the limit."
        );
        for (int bar = 0; bar < count; bar++)
        {
            int block = Enumerable
                .Range(bar * size, Math.Min(size, quality.BlockCount - (bar * size)))
                .MaxBy(member => FillOf(load, member));
            (long weight, long limit) = (load.Weights[block], load.Limits[block]);
            Box(
                Left + ((bar + 0.1) * width),
                bottom - (weight * scale),
                0.8 * width,
                weight * scale,
                weight > limit ? Red : Blue,
                1,
                $"block {block}: {weight} of at most {limit}"
            );
            Box(Left + (bar * width), bottom - (limit * scale) - 1, width, 1.5, "black", 1, $"limit of block {block}: {limit}");
        }

        Text(Left - 6, bottom, "0", anchor: "end");
        Text(Left - 6, _top + 18, FormattableString.Invariant($"{BarsHeight / scale:G4}"), anchor: "end", size: 10);
        LabelBlocks(count, size, bottom + 14, isVertical: false);
        _top = bottom + 48;
    }

    private void DrawTraffic()
    {
        int count = traffic.GroupCount;
        double side = (double)Width / count;
        long most = Enumerable.Range(0, count * count).Max(cell => traffic[cell / count, cell % count]);
        Text(
            Left,
            _top,
            $"Cut edge weight between {(traffic.GroupSize > 1 ? $"groups of {traffic.GroupSize} " : "")}blocks. The darkest is {most}."
        );
        _top += 12;
        Box(Left, _top, Width, Width, "#f6f6f6", 1, "no edge");
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < count; column++)
            {
                if (traffic[row, column] is > 0 and long weight)
                {
                    Box(
                        Left + (column * side),
                        _top + (row * side),
                        side,
                        side,
                        Blue,
                        0.1 + (0.9 * weight / most),
                        $"{row * traffic.GroupSize} and {column * traffic.GroupSize}: {weight}"
                    );
                }
            }
        }

        LabelBlocks(count, traffic.GroupSize, _top, isVertical: true);
        LabelBlocks(count, traffic.GroupSize, _top + Width + 14, isVertical: false);
        _top += Width + 32;
    }

    private void LabelBlocks(int count, int size, int top, bool isVertical)
    {
        for (int place = 0; place < count; place += (count + 15) / 16)
        {
            double middle = (place + 0.5) * Width / count;
            Text(
                isVertical ? Left - 6 : Left + middle,
                isVertical ? top + middle + 4 : top,
                $"{place * size}",
                anchor: isVertical ? "end" : "middle",
                size: 10
            );
        }
    }

    private void Text(double x, double y, string text, string anchor = "start", int size = 12) =>
        _body.Append(
            CultureInfo.InvariantCulture,
            $"<text x=\"{x:F1}\" y=\"{y:F1}\" font-size=\"{size}\" text-anchor=\"{anchor}\">{Escape(text)}</text>\n"
        );

    private void Box(double x, double y, double width, double height, string color, double opacity, string hint) =>
        _body
            .Append(
                CultureInfo.InvariantCulture,
                $"<rect x=\"{x:F1}\" y=\"{y:F1}\" width=\"{width:F2}\" height=\"{height:F2}\" fill=\"{color}\" "
            )
            .Append(CultureInfo.InvariantCulture, $"opacity=\"{opacity:F2}\"><title>{Escape(hint)}</title></rect>\n");
}
