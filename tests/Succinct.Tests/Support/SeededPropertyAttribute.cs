using FsCheck.Xunit;

namespace Succinct.Tests.Support;

/// <summary>An FsCheck property that draws the same cases on every run.</summary>
/// <remarks>It draws a quarter of them, unless ALL_CASES is set, as it is in the main run of .ci/run.</remarks>
[AttributeUsage(AttributeTargets.Method)]
#pragma warning disable xUnit3003 // FsCheck's attribute cannot pass a source location on.
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute(int cases = 100)
    {
        Replay = "20241010,7733";
        MaxTest = Environment.GetEnvironmentVariable("ALL_CASES") is null ? (cases + 3) / 4 : cases;
        EndSize = 1_000_000;
        QuietOnSuccess = true;
    }
}
