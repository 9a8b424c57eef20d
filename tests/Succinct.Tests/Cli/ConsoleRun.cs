using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Succinct.Tests.Cli;

/// <summary>One run of the console as a process of its own.</summary>
internal sealed record ConsoleRun(int ExitCode, string Output, string Error)
{
    /// <summary>The console's executable. It runs on the same runtime as the tests.</summary>
    public static string Program { get; } =
        Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "streamcpi.exe" : "streamcpi");

    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public static ProcessStartInfo Plan(TempFolder folder, string file, params string[] arguments) =>
        new(file, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_ROOT"] = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")) },
        };

    public static Process Start(TempFolder folder, string file, params string[] arguments) =>
        Process.Start(Plan(folder, file, arguments))!;

    public static ConsoleRun Of(TempFolder folder, string commandLine, string input = "")
    {
        using Process process = Start(folder, Program, commandLine.Split(' '));
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        return Await(process);
    }

    public static ConsoleRun Await(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("The console hangs.");
        }

        Assert.DoesNotContain("   at ", error.Result);
        return new ConsoleRun(process.ExitCode, output.Result, error.Result);
    }

    public ConsoleRun Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    public void AssertFailed(int exitCode, string message)
    {
        Assert.Contains(message, Error);
        Assert.Equal(exitCode, ExitCode);
    }
}
