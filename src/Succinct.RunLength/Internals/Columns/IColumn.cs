namespace Succinct.RunLength.Internals.Columns;

/// <summary>Numbers to be read. No bounds are checked.</summary>
internal interface IColumn
{
    /// <summary>Reads a number. With <paramref name="narrow"/>, only its low 32 bits are sure to be right.</summary>
    long Get(long index, bool narrow = false);

    void CopyTo(long index, Span<long> values);
}
