using Succinct.Internals.Files;
using Succinct.Internals.Serialization;
using Succinct.RunLength.Internals.Parts;
using Succinct.RunLength.Internals.Saving;

namespace Succinct.RunLength.Internals.Inspection;

/// <summary>Finds what is whole in a saved vector.</summary>
internal static class VectorSurvey
{
    public static List<Damage> Verify(string path, IProgress<double>? progress)
    {
        using IFile file = SavedVector.OpenFile(path);
        SavedVector.ReadVersion(file);
        var losses = new LossList(0);
        try
        {
            using var saved = new SavedVector(file, path);
            foreach (EncodedPart part in PartScanner.ByIndex(saved.Parts, losses).Where(part => losses.Accept(path, part)))
            {
                progress?.Report((double)part.End / saved.Header.Length);
            }

            losses.Reach(path, saved.Header.Length);
        }
        catch (InvalidDataException exception) when (!ValueFormat.IsNeedForNewer(exception))
        {
            losses.Blame(exception.Message);
            losses.Reach(path, null);
        }

        return losses.Losses;
    }

    /// <remarks>The header has the length, so the parts are read twice.</remarks>
    public static List<Damage> Salvage(string path, string newPath, IProgress<double>? progress)
    {
        using IFile file = SavedVector.OpenFile(path);
        _ = Path.Exists(newPath) ? throw new IOException($"'{newPath}' exists. The copy needs a new path.") : 0;
        int version = SavedVector.ReadVersion(file);
        using SavedVector? legacy = version < Envelope.Version ? new SavedVector(file, path) : null;
        long start = 0;
        PartReader? first = legacy is null ? SavedVector.ReadFirstPart(file, version, path, out start) : null;
        VectorHeader header = legacy?.Header ?? VectorHeader.Read(first!, version);
        var losses = new LossList(0);
        long length = WholeParts(losses, done: 0).Sum(part => part.Length);
        losses.Reach(path, header.Length);
        Draft.Write(newPath, stream =>
        {
            long end = 0;
            IEnumerable<EncodedPart> moved = WholeParts(new LossList(0), done: 0.5)
                .Select(part => part with { Start = (end += part.Length) - part.Length, FirstRun = -1 });
            Transport.Wait(
                VectorWriter.WriteAsync(Transport.Blocking(stream), header with { Length = length, RunCount = -1 }, moved)
            );
            _ = end == length ? 0 : throw new IOException($"'{path}' has changed while it was read.");
        });
        return losses.Losses;

        IEnumerable<EncodedPart> WholeParts(LossList own, double done)
        {
            IEnumerable<EncodedPart> found = legacy is null
                ? PartScanner.ByContent(file, path, header.Schema, first!.Checksum, start, long.MaxValue)
                : PartScanner.ByIndex(legacy.Parts, own);
            foreach (EncodedPart part in found.Where(part => part.End <= header.Length && own.Accept(path, part)))
            {
                progress?.Report(done + (0.5 * part.End / header.Length));
                yield return part;
            }
        }
    }
}
