using Succinct.RunLength;

namespace Golden;

/// <summary>Golden files hold a struct by its name, so this one keeps its namespace.</summary>
[RunLengthRecord]
internal readonly partial record struct Sample(byte Channel, DateTimeOffset Time, float? Level)
{
    public static Sample At(int i) =>
        new(
            (byte)(i / 1000),
            DateTimeOffset.UnixEpoch.AddMinutes(i).ToOffset(TimeSpan.FromHours((i / 500 % 5) - 3)),
            i % 100 == 7 ? null : i / 200
        );
}
