using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Succinct.RunLength.Internals.Writing;

/// <summary>The one monitor of a log's writer, and whether the log may still be used. Take it with <c>lock</c>.</summary>
/// <remarks>Only <see cref="Wait"/> and <see cref="Outside"/> let go of it.</remarks>
/// <param name="folder">The log's folder, for errors.</param>
/// <param name="owner">The log's type, for errors.</param>
internal sealed class WriterLock(string folder, Type owner)
{
    private Exception? _failure;

    /// <summary>Whether disposing has begun. From then on new calls are refused, and those under way go on.</summary>
    public bool IsClosing { get; private set; }

    public bool HasFailed => _failure is not null;

    [Conditional("DEBUG")]
    public void AssertHeld() => Debug.Assert(Monitor.IsEntered(this), "The writer's lock is held.");

    public void Wait() => Monitor.Wait(this);

    public void WakeAll() => Monitor.PulseAll(this);

    /// <summary>Waits for the disk or for a user's code, while other threads may take the lock.</summary>
    public void Outside(Action wait)
    {
        Monitor.Exit(this);
        try
        {
            wait();
        }
        finally
        {
            Monitor.Enter(this);
        }
    }

    public void BeginClosing()
    {
        IsClosing = true;
        WakeAll();
    }

    /// <summary>Requires that a new call may start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RequireOpen()
    {
        AssertHeld();
        if (IsClosing || HasFailed)
        {
            throw IsClosing ? Closed() : Failed();
        }
    }

    /// <summary>Runs a write. What is on the disk after a failed one is not known, so no later one may build on it.</summary>
    public void Guard(Action write)
    {
        AssertHeld();
        if (HasFailed)
        {
            throw Failed();
        }

        try
        {
            write();
        }
        catch (Exception exception)
        {
            _failure ??= exception;
            WakeAll();
            if (exception is IOException or UnauthorizedAccessException)
            {
                throw Failed();
            }

            throw;
        }
    }

    private ObjectDisposedException Closed() => new(owner.FullName);

    private IOException Failed() =>
        new($"The log in '{folder}' could not be written, and has to be opened again. {_failure!.Message}", _failure);
}
