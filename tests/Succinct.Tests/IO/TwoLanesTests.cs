using Succinct.IO.Internals.Threading;

namespace Succinct.Tests.IO;

public sealed class TwoLanesTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_lane_runs_once_and_has_ended_on_return(bool usesThread)
    {
        using var lanes = new TwoLanes(usesThread, default);
        int[] counts = [0, 0];
        for (int round = 1; round <= 2000; round++)
        {
            lanes.Run(lane =>
            {
                Thread.SpinWait(round % 7 * 50 * (1 + lane));
                counts[lane]++;
            });
            Assert.Equal([round, round], counts);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_failure_in_either_lane_reaches_the_caller(int failing)
    {
        using var lanes = new TwoLanes(usesThread: true, default);
        Assert.Throws<FormatException>(() => lanes.Run(lane => Thread.Sleep(lane == failing ? throw new FormatException() : 20)));
    }
}
