using System.Runtime.CompilerServices;
using Succinct.Graphs;

// Programs that were compiled against 1.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(OutputFile))]
[assembly: TypeForwardedTo(typeof(OutputFolder))]
