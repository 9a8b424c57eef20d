namespace System.Runtime.CompilerServices;

/// <summary>Records need this type, which .NET Standard lacks.</summary>
internal static class IsExternalInit;
