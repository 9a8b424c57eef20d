using System.CommandLine;
using Succinct.RunLength;
using Succinct.Tables;

namespace Succinct.Benchmarks.Containers;

/// <summary>Writes each real table as a log, for trying the tool and other programs on.</summary>
internal sealed class LogTablesCommand : Command
{
    private readonly Argument<DirectoryInfo> _tables = new Argument<DirectoryInfo>("tables")
    {
        Description = "The folder with the tables.",
    }.AcceptExistingOnly();
    private readonly Argument<string> _logs = new("logs") { Description = "The folder for their logs." };

    public LogTablesCommand()
        : base("log-tables", "Write each real table as a log.")
    {
        Add(_tables);
        Add(_logs);
        SetAction(parsed =>
        {
            foreach (string name in RealTables.Names)
            {
                long length = RealTables.Use(
                    parsed.GetRequiredValue(_tables).FullName,
                    name,
                    new Logging(Path.Join(parsed.GetRequiredValue(_logs), name))
                );
                Console.WriteLine($"{name}: {length} records");
            }

            LogLine[] lines = RealTables.ReadServiceLog(parsed.GetRequiredValue(_tables).FullName);
            new Logging(Path.Join(parsed.GetRequiredValue(_logs), "service_log.events")).Run(
                Array.ConvertAll(lines, LogEvent.Of)
            );
        });
    }

    private sealed class Logging(string folder) : ITableWork<long>
    {
        public long Run<T>(T[] rows)
        {
            using var log = RunLengthLog<T>.Open(folder);
            log.AddRange(rows);
            return log.Length;
        }
    }
}
