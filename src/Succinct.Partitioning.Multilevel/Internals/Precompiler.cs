using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Succinct.Partitioning.Model.Internals.Maps;
using Succinct.Partitioning.Multilevel.Internals.Coarsening;
using Succinct.Partitioning.Multilevel.Internals.Finishing;
using Succinct.Partitioning.Multilevel.Internals.Initial;
using Succinct.Partitioning.Multilevel.Internals.Levels;
using Succinct.Partitioning.Multilevel.Internals.Memory;
using Succinct.Partitioning.Multilevel.Internals.Refining;

namespace Succinct.Partitioning.Multilevel.Internals;

/// <summary>Has the JIT compile the later phases in the background, while a process's first call still reads its graph.</summary>
/// <remarks>
/// The hot loops are marked <see cref="MethodImplOptions.AggressiveOptimization"/>, since a first call would be over before
/// tiered compilation got to them. Compiling them as they are reached would still take half as long as the work.
/// </remarks>
internal static class Precompiler
{
    private const DynamicallyAccessedMemberTypes Methods =
        DynamicallyAccessedMemberTypes.PublicMethods | DynamicallyAccessedMemberTypes.NonPublicMethods;

    private static int _started;

    public static void Start(MultilevelOptions? options)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && (options ?? new()).ReadsAhead && Interlocked.Exchange(ref _started, 1) == 0)
        {
            ThreadPool.UnsafeQueueUserWorkItem(_ => TryCompileAll(), null);
        }
    }

    /// <summary>
    /// An exception on a thread of the pool would end the host. What is not compiled here is compiled when called.
    /// </summary>
    private static void TryCompileAll()
    {
        try
        {
            CompileAll();
        }
        catch (Exception exception) when (exception is OutOfMemoryException or TypeInitializationException or IOException)
        {
            // The heap is at its limit, or an assembly could not be loaded for the same reason.
        }
    }

    /// <summary>In the order of their use.</summary>
    private static void CompileAll()
    {
        Compile(typeof(LabelPropagation));
        Compile(typeof(LabelTally));
        Compile(typeof(Labels));
        Compile(typeof(Contraction));
        Compile(typeof(BucketMerger));
        Compile(typeof(CoarsestGraph));
        Compile(typeof(Bisector));
        Compile(typeof(TwoWayFm));
        Compile(typeof(GainQueue));
        Compile(typeof(RecursiveBisection));
        Compile(typeof(BoundaryWindow));
        Compile(typeof(GainCache));
        Compile(typeof(LocalizedFm));
        Compile(typeof(GreedyBalancer));
        Compile(typeof(Refiner));
        Compile(typeof(ResultBuilder));

        // The result's store is generic code, which is compiled only by being used.
        new HybridStore(1 << 16, k: 4).Append([.. Enumerable.Range(0, 1 << 16).Select(node => (node / 100) & 3)]);
    }

    private static void Compile([DynamicallyAccessedMembers(Methods)] Type type)
    {
        const BindingFlags Own =
            BindingFlags.DeclaredOnly
            | BindingFlags.Public
            | BindingFlags.NonPublic
            | BindingFlags.Instance
            | BindingFlags.Static;
        foreach (MethodInfo method in type.GetMethods(Own))
        {
            if (
                !method.IsGenericMethod
                && !method.IsSpecialName
                && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
            )
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
