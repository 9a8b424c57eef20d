namespace Succinct.Internals.Files;

/// <summary>Which file a name stands for, and on Unix who owns it.</summary>
internal sealed record FileStatus(ulong Device, UInt128 Number, bool IsRegularFile, uint Owner = 0, uint Group = 0);
