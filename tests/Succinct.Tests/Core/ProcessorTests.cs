using Succinct.Internals;

namespace Succinct.Tests.Core;

public sealed class ProcessorTests
{
    [Theory]
    [InlineData("Auth", 0x830F10, false)]
    [InlineData("Hygo", 0x900F01, false)]
    [InlineData("Auth", 0xA00F11, true)]
    [InlineData("Genu", 0x050654, true)]
    public void Pdep_is_avoided_before_Zen_3(string vendor, int signature, bool isFast) =>
        Assert.Equal(isFast, Processor.DepositsFast(BitConverter.ToInt32([.. vendor.Select(letter => (byte)letter)]), signature));
}
