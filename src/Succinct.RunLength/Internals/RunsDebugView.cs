using System.Diagnostics;

namespace Succinct.RunLength.Internals;

/// <summary>Shows a vector in the debugger as its first runs: its elements may number trillions.</summary>
internal sealed class RunsDebugView<T>
{
    private const int MaxRuns = 1000;

    public RunsDebugView(RunLengthVector<T> vector) => Runs = [.. vector.Runs.Take(MaxRuns)];

    public RunsDebugView(BatchedRunLengthVector<T> vector) => Runs = [.. vector.Runs.Take(MaxRuns)];

    public RunsDebugView(RunLengthList<T> list) => Runs = [.. list.Runs.Take(MaxRuns)];

    public RunsDebugView(RunLengthView<T> view) => Runs = [.. view.Runs.Take(MaxRuns)];

    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public Run<T>[] Runs { get; }
}
