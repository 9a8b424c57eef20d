using Succinct.RunLength.Internals.Fields;

namespace Succinct.RunLength.Internals.Parts;

/// <summary>The files behind a view, in order, and for each how the wanted fields are made of its own. Immutable.</summary>
/// <param name="Files">The files. The first may start after position 0.</param>
/// <param name="Bindings">For each file, a binding for each field.</param>
/// <param name="End">Where the last file ends, and a log's tail starts.</param>
/// <param name="EndRun">The runs before that, or -1 if parts may split runs and those are not counted.</param>
/// <param name="Cache">What has been read lately.</param>
/// <param name="Options">Those of the vector that was saved.</param>
internal sealed record StoredParts(
    FilledFile[] Files,
    FieldBinding[][] Bindings,
    long End,
    long EndRun,
    PartCache Cache,
    LearnedBitVectorOptions Options
)
{
    /// <summary>
    /// For a log's reader that has failed to read a position: the files as they are now, if a writer with a new cap has split
    /// that one meanwhile. Otherwise it gives null.
    /// </summary>
    public Func<StoredParts, long, StoredParts?>? Relocate { get; init; }

    /// <summary>The number of the file that holds a position before the end.</summary>
    public int FileAt(long position)
    {
        int low = 0;
        for (int size = Files.Length; size > 1; size -= size >> 1)
        {
            low += Files[low + (size >> 1)].File.Start.Position <= position ? size >> 1 : 0;
        }

        return low;
    }
}
