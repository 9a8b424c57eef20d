using System.Runtime.CompilerServices;
using Succinct.Partitioning;

#pragma warning disable RS0041 // The members that the compiler writes for a record struct have no nullable annotations.

// Programs that were compiled against 1.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(Balance))]
[assembly: TypeForwardedTo(typeof(BlockLoad))]
[assembly: TypeForwardedTo(typeof(ConstraintException))]
[assembly: TypeForwardedTo(typeof(PartitionEvaluation))]
[assembly: TypeForwardedTo(typeof(PartitionEvaluator))]
[assembly: TypeForwardedTo(typeof(PartitionOptions))]
[assembly: TypeForwardedTo(typeof(PartitionProgress))]
[assembly: TypeForwardedTo(typeof(PartitionQuality))]
[assembly: TypeForwardedTo(typeof(PartitionResult))]
[assembly: TypeForwardedTo(typeof(PartitionSplitter))]
