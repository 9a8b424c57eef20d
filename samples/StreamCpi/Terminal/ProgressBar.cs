using Spectre.Console;
using Spectre.Console.Rendering;
using Succinct.Partitioning;

namespace StreamCpi.Terminal;

/// <summary>Shows the share done, the rate and the time left, if standard error is a terminal.</summary>
internal sealed class ProgressBar(ProgressTask task) : IProgress<PartitionProgress>, IProgress<double>
{
    private static IAnsiConsole? _console;

    /// <summary>Runs some work with the bar, or else with lines or with nothing.</summary>
    public static T Around<T>(bool wantsLines, Func<IProgress<PartitionProgress>?, T> work) =>
        Console.IsErrorRedirected ? work(wantsLines ? new ProgressLines() : null) : Show(wantsLines, work);

    public static void RestoreCursor()
    {
        _console?.Cursor.Show();
        _console?.WriteLine();
    }

    public void Report(PartitionProgress value)
    {
        task.IsIndeterminate = false;
        task.MaxValue = Math.Max(1, value.NodesTotal);
        task.Value = value.NodesDone;
    }

    public void Report(double value) => task.Description = value > 0 ? $"reading, {100 * value:F0}%" : task.Description;

    private static T Show<T>(bool wantsLines, Func<IProgress<PartitionProgress>?, T> work)
    {
        // The bar depends on standard error alone, so that it still shows when input or output is piped.
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        if (!console.Profile.Capabilities.Ansi)
        {
            return work(wantsLines ? new ProgressLines() : null);
        }

        _console = console;
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new RateColumn(), new RemainingTimeColumn())
            .Start(context => work(new ProgressBar(context.AddTask("reading").IsIndeterminate())));
    }

    private sealed class RateColumn : ProgressColumn
    {
        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Text(task.Speed is double rate && task.Value > 0 ? $"{rate / 1e6:F2} M nodes/s" : task.Description);
    }
}
