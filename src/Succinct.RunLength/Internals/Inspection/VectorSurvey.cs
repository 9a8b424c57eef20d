using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Fields;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds what is whole in a saved vector.</summary>
internal static class VectorSurvey
{
    public static List<Damage> Verify(IFile file, string path, IProgress<double>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        SavedVector.ReadVersion(file);
        var losses = new LossList(0);
        try
        {
            using var saved = new SavedVector(file, path);
            foreach (EncodedPart part in new PartScanner(losses, cancellation).ByIndex(saved.Parts))
            {
                if (losses.Accept(path, part))
                {
                    progress?.Report((double)part.End / saved.Header.Length);
                }
            }

            losses.Reach(path, saved.Header.Length);
        }
        catch (Exception exception)
            when (exception is IOException || (exception is InvalidDataException invalid && !ValueFormat.IsNeedForNewer(invalid)))
        {
            losses.Blame(exception.Message);
            losses.Reach(path, null);
        }

        return losses.Losses;
    }

    /// <remarks>The header has the length, so the parts are read twice.</remarks>
    public static List<Damage> Salvage(
        IFile file,
        string path,
        string newPath,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        if (Path.Exists(newPath))
        {
            throw new IOException($"'{newPath}' exists. The copy needs a new path.");
        }

        int version = SavedVector.ReadVersion(file);
        using SavedVector? legacy = Envelope.IsLegacy(version) ? new SavedVector(file, path) : null;
        long start = 0;
        FrameReader? first = legacy is null ? SavedVector.ReadFirstFrame(file, version, path, out start) : null;
        VectorHeader header = legacy?.Header ?? VectorHeader.Read(first!, version);
        var losses = new LossList(0);
        long length = WholeParts(losses, done: 0).Sum(part => part.Length);
        losses.Reach(path, header.Length);
        VectorHeader shorter = header with { Length = length, RunCount = -1 };
        Draft.Write(newPath, stream =>
            Transport.Wait(VectorWriter.WriteAsync(Transport.Blocking(stream), shorter, MovedParts()))
        );
        return losses.Losses;

        IEnumerable<EncodedPart> MovedParts()
        {
            long end = 0;
            var again = new LossList(0);
            foreach (EncodedPart part in WholeParts(again, done: 0.5))
            {
                yield return part with
                {
                    Start = end,
                    FirstRun = -1,
                };
                end += part.Length;
            }

            again.Reach(path, header.Length);
            if (end != length || !again.Losses.Select(loss => loss.Start).SequenceEqual(losses.Losses.Select(loss => loss.Start)))
            {
                throw new IOException($"'{path}' has changed while it was read.");
            }
        }

        IEnumerable<EncodedPart> WholeParts(LossList own, double done)
        {
            var scanner = new PartScanner(own, cancellation);
            IEnumerable<EncodedPart> found = legacy is null
                ? scanner.ByContent(file, path, header.Schema, first!.Checksum, start, long.MaxValue)
                : scanner.ByIndex(legacy.Parts);
            foreach (EncodedPart part in found.Where(part => part.End <= header.Length && own.Accept(path, part)))
            {
                progress?.Report(done + (0.5 * part.End / header.Length));
                yield return part;
            }
        }
    }
}
