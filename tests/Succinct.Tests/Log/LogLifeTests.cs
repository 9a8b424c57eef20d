using FsCheck;
using FsCheck.Fluent;
using Succinct.Internals.Files;
using Succinct.RunLength;
using static Succinct.Tests.Log.UnattendedLogTests;

namespace Succinct.Tests.Log;

/// <summary>One log and its follower, through all that an app does to them, beside a list.</summary>
public sealed class LogLifeTests
{
    private enum Act
    {
        Append,
        Remove,
        Restart,
        ChangeCap,
        ChangeType,
        FillDisk,
        Backup,
        Copy,
        Restore,
        Follow,
        RestartFollower,
    }

    [SeededProperty(60)]
    public Property A_log_keeps_all_that_fits_and_a_follower_gets_each_element_once_or_an_exception() =>
        Prop.ForAll(
            Steps.Of(30, [.. Enum.GetValues<Act>(), Act.Append, Act.Append, Act.Follow, Act.ChangeCap], 1, 40, 3000, 40_000),
            steps =>
            {
                using var life = new Life();
                Array.ForEach(steps, life.Take);
            }
        );

    private sealed class Life : IDisposable
    {
        private static readonly long?[] Caps = [null, 1 << 18, 400_000, 1 << 20];

        private readonly SimulatedFolder _disk = new();
        private RunLengthLog<Older>? _older;
        private RunLengthLog<Newer>? _newer;
        private long? _cap;
        private bool _isNewer;

        /// <summary>Every element of this history, removed ones too. No value ever comes twice.</summary>
        private List<long> _values = [];
        private long _valueCount;
        private long _start;
        private (Dictionary<string, byte[]> Files, List<long> Values, long Start)? _copy;

        private RunLengthLogReader<Older> _reader;
        private string _token;

        /// <summary>The elements before the follower's position, in the history that it has seen.</summary>
        private List<long> _seen = [];
        private bool _wasRestoredUnderReader;

        public Life()
        {
            Open();
            _reader = new RunLengthLogReader<Older>(_disk);
            _token = _reader.GetResumeToken(0);
        }

        private RunLengthView<long> Values =>
            _newer?.Snapshot().Field(Newer.Fields.Value) ?? _older!.Snapshot().Field(Older.Fields.Value);

        public void Take(RandomStep<Act> step)
        {
            switch (step.Kind)
            {
                case Act.Append:
                    Append(step.Size);
                    break;
                case Act.Remove:
                    RemoveBefore(step.Choice % (_values.Count + 1));
                    break;
                case Act.Restart or Act.ChangeCap or Act.ChangeType:
                    Close();
                    _cap = step.Kind == Act.ChangeCap ? Caps[step.Choice % Caps.Length] : _cap;
                    _isNewer ^= step.Kind == Act.ChangeType;
                    Open();
                    break;
                case Act.FillDisk:
                    FillDisk(step.Size);
                    break;
                case Act.Backup or Act.Copy:
                    _copy = (step.Kind == Act.Copy ? _disk.ReadAll() : Backup(), [.. _values], _start);
                    break;
                case Act.Restore when _copy is var (files, values, start):
                    Close();
                    _disk.Holding(files);
                    _values = [.. values];
                    _start = start;
                    _wasRestoredUnderReader = true;
                    Open();
                    break;
                case Act.Follow:
                    Follow();
                    break;
                case Act.RestartFollower:
                    RestartFollower();
                    break;
            }

            Check();
        }

        public void Dispose()
        {
            Close();
            _reader.Dispose();
        }

        private void Open()
        {
            _newer = _isNewer ? new RunLengthLog<Newer>(_disk, _cap) : null;
            _older = _isNewer ? null : new RunLengthLog<Older>(_disk, _cap);
        }

        private void Close()
        {
            _newer?.Dispose();
            _older?.Dispose();
        }

        private void Flush()
        {
            _newer?.Flush();
            _older?.Flush();
        }

        private void Append(int count)
        {
            long[] more = Noise(1000 + _valueCount, count);
            _valueCount += count;
            _values.AddRange(more);
            _newer?.AddRange(Array.ConvertAll(more, value => new Newer(0, value, value % 64 == 0 ? "note" : null)));
            _older?.AddRange(Array.ConvertAll(more, value => new Older(value, 0)));
            Flush();
        }

        private void RemoveBefore(long position)
        {
            _newer?.RemoveBefore(position);
            _older?.RemoveBefore(position);
            _start = Math.Max(_start, position);
            Flush();
        }

        private void FillDisk(int count)
        {
            int flushedCount = _values.Count;
            _disk.Capacity = _disk.Size;
            Assert.True(Record.Exception(() => Append(count)) is null or IOException);
            Close();
            _disk.Capacity = _disk.Size;
            Open();
            _disk.Capacity = long.MaxValue;
            int end = (int)(Values.StartPosition + Values.Length);
            Assert.InRange(end, flushedCount, _values.Count);
            _values = _values[..end];
        }

        private Dictionary<string, byte[]> Backup()
        {
            using var folder = new TempFolder();
            using var reader = new RunLengthLogReader<Older>(_disk);
            reader.BackupTo(folder["backup"]);
            return new DiskFolder(folder["backup"]).ReadAll();
        }

        private void Check()
        {
            RunLengthView<long> values = Values;
            if (values.StartPosition != _start)
            {
                // Only a cap removes more than was asked for. The parts have three quarters of it, and go a file at a time.
                Assert.InRange(values.StartPosition, _start, _values.Count - (0.45 * _cap!.Value / sizeof(long)));
                _start = values.StartPosition;
            }

            Assert.True(_values[(int)_start..].SequenceEqual(values));
            Assert.InRange(_disk.List().Values.Sum(), 1, _cap ?? long.MaxValue);
        }

        private void RestartFollower()
        {
            _reader.Dispose();
            _reader = new RunLengthLogReader<Older>(_disk);
            _wasRestoredUnderReader = false;
        }

        private void Follow()
        {
            bool hasSameHistory = _seen.SequenceEqual(_values.Take(_seen.Count));
            try
            {
                RunLengthView<Older>? news = NextNews();
                Assert.True(hasSameHistory);
                Assert.Equal(_values[_seen.Count..], news?.Field(Older.Fields.Value).ToList() ?? []);
                GoOnAt(_values.Count);
            }
            catch (InvalidDataException exception) when (_wasRestoredUnderReader)
            {
                Assert.Contains("replaced", exception.Message);
                RestartFollower();
            }
            catch (ElementsRemovedException removed)
            {
                Assert.InRange(_start, _seen.Count + 1, removed.FirstPosition);
                GoOnAt(_start);
            }
            catch (HistoryChangedException)
            {
                Assert.False(hasSameHistory);
                GoOnAt(_start);
            }
        }

        /// <summary>What the follower gets without waiting.</summary>
        private RunLengthView<Older>? NextNews()
        {
            using var waiting = new CancellationTokenSource();
            IAsyncEnumerator<RunLengthView<Older>> news = _reader.ResumeAsync(_token, waiting.Token).GetAsyncEnumerator();
            Task<bool> next = news.MoveNextAsync().AsTask();
            bool isThere = next.IsCompleted;
            waiting.Cancel();
            return isThere && next.GetAwaiter().GetResult() ? news.Current : null;
        }

        private void GoOnAt(long position)
        {
            _seen = _values[..(int)position];
            _token = _reader.GetResumeToken(position);
        }
    }
}
