using System.CommandLine;

namespace Succinct.Benchmarks.Containers;

/// <summary>Select with the kernel of ARM64 and of AMD processors before Zen 3, on any processor.</summary>
internal sealed class SelectCommand : Command
{
    public SelectCommand()
        : base("select", "Measure the portable Select beside Lucene.Net.") =>
        SetAction(_ =>
        {
            AppContext.SetSwitch("Succinct.AvoidPdep", true);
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
