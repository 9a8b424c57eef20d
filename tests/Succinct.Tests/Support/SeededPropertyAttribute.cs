using FsCheck.Xunit;

namespace Succinct.Tests.Support;

/// <summary>An FsCheck property that draws the same cases on every run.</summary>
/// <remarks>Where FEWER_CASES is set it draws a quarter of them, for a run that repeats the tests on another platform.</remarks>
[AttributeUsage(AttributeTargets.Method)]
#pragma warning disable xUnit3003 // FsCheck's attribute cannot pass a source location on.
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute(int cases = 100)
    {
        Replay = "20241010,7733";
        MaxTest = Environment.GetEnvironmentVariable("FEWER_CASES") is null ? cases : (cases + 3) / 4;
        EndSize = 1_000_000;
        QuietOnSuccess = true;
    }
}
