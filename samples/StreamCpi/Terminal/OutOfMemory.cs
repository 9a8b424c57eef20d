using System.Buffers.Text;
using System.Diagnostics.CodeAnalysis;
using Succinct.IO;

namespace StreamCpi.Terminal;

/// <summary>Ends the process with one message and no partial file, whichever thread runs out of memory.</summary>
internal static class OutOfMemory
{
    private const int ExitCode = 1;

    /// <summary>Given up when memory runs out, so that cleaning up has some. It is never written, and so not resident.</summary>
    [SuppressMessage("Style", "IDE0052", Justification = "It only holds memory.")]
    private static byte[]? _reserve;
    private static int _isEnding;

    /// <summary>It is opened beforehand, since that takes memory.</summary>
    private static readonly Stream Error = StandardStreams.OpenError();

    private static ReadOnlySpan<byte> Exhausted =>
        "streamcpi: error: out of memory. Give --memory-limit a size that this machine has free, and the work will keep to it.\n"u8;

    private static ReadOnlySpan<byte> OverLimit =>
        "streamcpi: error: out of memory: a decompressor or one node's neighbours need more than --memory-limit allows. Raise it.\n"u8;

    public static void Prepare()
    {
        AppDomain.CurrentDomain.UnhandledException += (_, failure) =>
        {
            if (Caused(failure.ExceptionObject as Exception))
            {
                Exit();
            }
        };
        _reserve = GC.AllocateUninitializedArray<byte>(1 << 18);
    }

    /// <summary>Libraries and type initialisers wrap what they meet.</summary>
    public static bool Caused(Exception? exception) =>
        exception is not null && (exception is OutOfMemoryException || Caused(exception.InnerException));

    /// <summary>Never returns.</summary>
    public static int Exit() => Exit(Exhausted);

    /// <summary>Stops the process if what no plan can shrink takes it clearly past a limit.</summary>
    /// <remarks>Under the JIT or an emulator it starts out larger than is planned for, and so is not watched.</remarks>
    public static void Watch(long limit)
    {
        const string Pages = "/proc/self/statm";
        if (!File.Exists(Pages) || limit <= ProcessMemory.OwnBytes || ProcessMemory.Peak() > ProcessMemory.OwnBytes)
        {
            return;
        }

        var file = File.OpenHandle(Pages);
        new Thread(
            () =>
            {
                Span<byte> text = stackalloc byte[128];
                do
                {
                    Thread.Sleep(20);
                    RandomAccess.Read(file, text, 0);
                } while (
                    !Utf8Parser.TryParse(text[(text.IndexOf((byte)' ') + 1)..], out long resident, out _)
                    || resident * Environment.SystemPageSize - (limit / 8) <= limit
                );
                Exit(OverLimit);
            },
            maxStackSize: 1 << 17
        )
        {
            IsBackground = true,
        }.Start();
    }

    private static int Exit(ReadOnlySpan<byte> message)
    {
        if (Interlocked.Exchange(ref _isEnding, 1) == 1)
        {
            Thread.Sleep(Timeout.Infinite);
        }

        _reserve = null;
        try
        {
            Interruption.CleanUp();
        }
        catch (Exception exception) when (exception is IOException || Caused(exception)) { }
        try
        {
            Error.Write(message);
        }
        catch (IOException) { }

        Environment.Exit(ExitCode);
        return ExitCode;
    }
}
