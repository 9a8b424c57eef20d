using Succinct.RunLength.Internals.Writing;

namespace Succinct.Tests.Log;

public sealed class SharedSyncTests : IFlushable
{
    private readonly WriterLock _lock = new("folder", typeof(SharedSyncTests));
    private readonly SharedSync _sync;
    private Action _disk = () => { };
    private LogRange _current;
    private LogRange _flushed;
    private int _flushCount;

    public SharedSyncTests() => _sync = new SharedSync(_lock, this);

    LogRange IFlushable.Current => _current;

    LogRange IFlushable.Flushed => _flushed;

    [Fact]
    public async Task Those_who_ask_during_a_flush_share_the_next()
    {
        List<Task> later = [];
        _disk = () =>
        {
            _disk = () => { };
            later.AddRange(Enumerable.Range(0, 10).Select(_ => AddAndFlushAsync()));
        };
        await AddAndFlushAsync();
        await Task.WhenAll(later);
        Assert.Equal((2, 11), (_flushCount, _flushed.End));
    }

    [Fact]
    public void With_nothing_new_the_disk_is_left_alone_and_a_removal_is_new()
    {
        lock (_lock)
        {
            _sync.Flush();
            Assert.Equal(0, _flushCount);
            _current = new LogRange(1, 0);
            _sync.Flush();
            Assert.Equal(1, _flushCount);
        }
    }

    [Fact]
    public async Task After_a_failure_no_flush_reaches_the_disk()
    {
        _disk = () => throw new IOException("Input/output error");
        Assert.Contains("Input/output", (await Assert.ThrowsAsync<IOException>(AddAndFlushAsync)).Message);
        Assert.Contains("opened again", (await Assert.ThrowsAsync<IOException>(AddAndFlushAsync)).Message);
        Assert.Equal(1, _flushCount);
    }

    void IFlushable.Flush()
    {
        LogRange range = _current;
        _flushCount++;
        _lock.Outside(_disk);
        _flushed = range;
    }

    private Task AddAndFlushAsync()
    {
        lock (_lock)
        {
            _current = _current with { End = _current.End + 1 };
            return _sync.FlushAsync();
        }
    }
}
