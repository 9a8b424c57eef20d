using System.Diagnostics;

namespace Succinct.IO.Internals.Threading;

/// <summary>
/// One thread's wait for the other. A batch takes less time than a wake-up, so it yields for a millisecond before it
/// sleeps.
/// </summary>
internal struct Pause
{
    private long _start;

    public void Take()
    {
        _start = _start == 0 ? Stopwatch.GetTimestamp() : _start;
        int milliseconds = (int)Math.Min(Stopwatch.GetElapsedTime(_start).TotalMilliseconds, 1000);
        if (milliseconds > 0)
        {
            Thread.Sleep(1 + (milliseconds / 16));
            return;
        }

        Thread.SpinWait(20);
        Thread.Yield();
    }
}
