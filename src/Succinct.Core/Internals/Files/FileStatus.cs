namespace Succinct.Internals.Files;

/// <summary>Which file a name stands for, and on Unix who owns it and how much disk space it has.</summary>
internal sealed record FileStatus(
    ulong Device,
    UInt128 Number,
    bool IsRegularFile,
    uint Owner = 0,
    uint Group = 0,
    long AllocatedBytes = 0
);
