using System.Runtime.InteropServices;
using Succinct.Graphs;

namespace StreamCpi.Terminal;

/// <summary>Ends the process cleanly on Ctrl-C and its kin.</summary>
/// <remarks>
/// The handler cleans up and exits by itself, because the work may be blocked on a silent pipe and never see a token.
/// Temporary files need no care: they have no name once they are open.
/// </remarks>
internal sealed class Interruption : IDisposable
{
    private const int ExitCode = 130;

    /// <summary>SIGXFSZ on Linux and macOS. Ignoring it turns a file size limit into a failed write.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly object Gate = new();
    private static readonly List<Action> Abandoners = [];

    private static readonly CancellationTokenSource Cancellation = new();

    /// <summary>It is not set while a run is under way that is to write a last checkpoint.</summary>
    private static readonly ManualResetEventSlim MayExit = new(initialState: true);

    private readonly List<PosixSignalRegistration> _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Exit),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Exit),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, Exit),
        PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Exit),
    ];

    public Interruption()
    {
        if (!OperatingSystem.IsWindows())
        {
            _registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    /// <summary>Starts an output file that an interruption is to abandon.</summary>
    public static OutputFile CreateOutput(string path)
    {
        // Opening a named pipe blocks, so the handler waits only briefly for this lock.
        lock (Gate)
        {
            var file = new OutputFile(path);
            Abandoners.Add(file.Abandon);
            return file;
        }
    }

    /// <summary>Starts an output folder that an interruption is to abandon.</summary>
    public static OutputFolder CreateFolder(string path)
    {
        lock (Gate)
        {
            var folder = new OutputFolder(path);
            Abandoners.Add(folder.Abandon);
            return folder;
        }
    }

    /// <summary>Runs work that an interruption is to cancel, and to wait for, since it then writes a last checkpoint.</summary>
    public static T Awaiting<T>(Func<CancellationToken, T> work)
    {
        MayExit.Reset();
        try
        {
            return work(Cancellation.Token);
        }
        finally
        {
            MayExit.Set();
            if (Cancellation.IsCancellationRequested)
            {
                // The handler ends the process.
                Thread.Sleep(Timeout.Infinite);
            }
        }
    }

    public void Dispose() => _registrations.ForEach(registration => registration.Dispose());

    /// <summary>Removes all drafts, from any thread, for a process that is about to end.</summary>
    public static void CleanUp()
    {
        _ = Monitor.TryEnter(Gate, TimeSpan.FromMilliseconds(200));
        Abandoners.ForEach(abandon => abandon());
        ProgressBar.RestoreCursor();
    }

    private static void Exit(PosixSignalContext context)
    {
        context.Cancel = true;
        Cancellation.Cancel();
        MayExit.Wait(TimeSpan.FromSeconds(10));
        CleanUp();
        Messages.Tell("interrupted");
        Environment.Exit(ExitCode);
    }
}
