using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Succinct.Benchmarks.Processes;

/// <summary>The wall time and peak memory of a whole process. GNU time takes the latter.</summary>
internal sealed record Measurement(double Seconds, double PeakMegabytes, string Output)
{
    /// <summary>Runs a program in a scratch folder, where it may leave what it likes.</summary>
    public static Measurement Of(FileInfo program, params string[] arguments)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("succinct-benchmark-");
        try
        {
            string peakFile = Path.Join(scratch.FullName, "peak");
            long start = Stopwatch.GetTimestamp();
            using Process process = Process.Start(
                new ProcessStartInfo("time", ["-f", "%M", "-o", peakFile, program.FullName, .. arguments])
                {
                    WorkingDirectory = scratch.FullName,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            return process.ExitCode == 0
                ? new Measurement(seconds, long.Parse(File.ReadAllText(peakFile), CultureInfo.InvariantCulture) / 1024.0, output)
                : throw new InvalidOperationException(
                    $"{program.Name} {string.Join(' ', arguments)} exited with {process.ExitCode}: {error.Result}"
                );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The run with the median time. Slow programs are repeated less, since they vary less.</summary>
    public static Measurement Median(FileInfo program, params string[] arguments)
    {
        Measurement first = Of(program, arguments);
        int runs =
            first.Seconds < 1 ? 9
            : first.Seconds < 8 ? 3
            : 1;
        return Enumerable
            .Range(1, runs - 1)
            .Select(_ => Of(program, arguments))
            .Append(first)
            .OrderBy(run => run.Seconds)
            .ElementAt(runs / 2);
    }

    /// <summary>The median run of each of some commands, which take turns so that a drifting machine treats them alike.</summary>
    public static Measurement[] InTurns(params (FileInfo Program, string[] Arguments)[] commands)
    {
        const int Turns = 11;
        Measurement[][] turns =
        [
            .. Enumerable
                .Range(0, Turns)
                .Select(_ => Array.ConvertAll(commands, command => Of(command.Program, command.Arguments))),
        ];
        return
        [
            .. commands.Select((_, index) => turns.Select(turn => turn[index]).OrderBy(run => run.Seconds).ElementAt(Turns / 2)),
        ];
    }

    /// <summary>A number from our console's JSON report.</summary>
    public double this[string field] => JsonSerializer.Deserialize<JsonElement>(Output).GetProperty(field).GetDouble();

    public override string ToString() => $"{Seconds:F3} s, {PeakMegabytes:F1} MB";
}
