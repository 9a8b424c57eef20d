using Succinct.IO;
using ZstdSharp.Unsafe;

namespace StreamCpi.Input;

/// <summary>
/// Unpacks one zstd frame with any window, and leaves what follows it unread, which the library's stream does not.
/// </summary>
internal sealed unsafe class ZstdFrame : ForwardStream
{
    private readonly LookaheadStream _bytes;
    private ZSTD_DCtx_s* _decoder = Methods.ZSTD_createDCtx();
    private bool _hasEnded;

    public ZstdFrame(LookaheadStream bytes)
    {
        _bytes = bytes;
        Methods.ZSTD_DCtx_setParameter(_decoder, ZSTD_dParameter.ZSTD_d_windowLogMax, 31);
    }

    public override int Read(Span<byte> buffer)
    {
        while (!_hasEnded)
        {
            ReadOnlySpan<byte> packed = _bytes.Ahead;
            fixed (
                byte* source = packed,
                    destination = buffer
            )
            {
                var input = new ZSTD_inBuffer_s { src = source, size = (nuint)packed.Length };
                var output = new ZSTD_outBuffer_s { dst = destination, size = (nuint)buffer.Length };
                nuint status = Methods.ZSTD_decompressStream(_decoder, &output, &input);
                _bytes.Skip((int)input.pos);
                _hasEnded =
                    !Methods.ZSTD_isError(status) ? status == 0
                    : Methods.ZSTD_getErrorCode(status)
                        is ZSTD_ErrorCode.ZSTD_error_dictionary_wrong
                            or ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge
                        ? throw new NotImplementedException(Methods.ZSTD_getErrorName(status))
                    : throw new InvalidDataException(Methods.ZSTD_getErrorName(status));
                if (output.pos > 0)
                {
                    return (int)output.pos;
                }

                if (packed.IsEmpty && !_hasEnded)
                {
                    throw new EndOfStreamException("it ends too early");
                }
            }
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        Methods.ZSTD_freeDCtx(_decoder);
        _decoder = null;
        base.Dispose(disposing);
    }
}
