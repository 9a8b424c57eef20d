using System.Runtime.Intrinsics.X86;

namespace Succinct.Internals;

/// <summary>What the runtime does not say of the processor that it runs on.</summary>
internal static class Processor
{
    /// <summary>
    /// Whether <c>pdep</c> takes a few cycles. Before Zen 3, AMD's take hundreds. The switch lets a benchmark measure the other kernel.
    /// </summary>
    public static readonly bool HasFastDeposit =
        Bmi2.X64.IsSupported
        && !(AppContext.TryGetSwitch("Succinct.AvoidPdep", out bool isAvoided) && isAvoided)
        && DepositsFast(X86Base.CpuId(0, 0).Ebx, X86Base.CpuId(1, 0).Eax);

    /// <param name="vendor">The first four letters of the vendor's name.</param>
    /// <param name="signature">The family, model and stepping.</param>
    public static bool DepositsFast(int vendor, int signature)
    {
        const int Amd = 0x6874_7541;
        const int Hygon = 0x6F67_7948;
        const int Zen3 = 0x19;
        return vendor is not (Amd or Hygon) || ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF) >= Zen3;
    }
}
