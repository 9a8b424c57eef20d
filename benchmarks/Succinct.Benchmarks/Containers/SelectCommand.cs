using System.CommandLine;

namespace Succinct.Benchmarks.Containers;

/// <summary>Select, as a rule with the kernel of ARM64 and of AMD processors before Zen 3.</summary>
internal sealed class SelectCommand : Command
{
    private readonly Option<bool> _pdep = new("--pdep") { Description = "Use the pdep instruction where it is fast." };

    public SelectCommand()
        : base("select", "Measure Select beside Lucene.Net.")
    {
        Add(_pdep);
        SetAction(parsed =>
        {
            AppContext.SetSwitch("Succinct.AvoidPdep", !parsed.GetValue(_pdep));
            var table = new Table(Console.Out, "Density", "`Select`, ns", "Lucene.Net", "Ours : Lucene.Net");
            foreach (int gap in (int[])[2, 16, 256, 4096])
            {
                var bits = new RankSelect { MeanGap = gap };
                bits.Setup();
                double[] times = Turns.Best(Sequences.QueryCount, () => bits.Select(), () => bits.LuceneSelect());
                bits.Cleanup();
                table.Row($"1/{gap}", $"{times[0]:F0}", $"{times[1]:F0}", $"{times[0] / times[1]:F1}");
            }
        });
    }
}
