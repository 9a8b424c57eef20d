using System.CommandLine;
using Succinct.Benchmarks;
using Succinct.Benchmarks.Containers;
using Succinct.Benchmarks.Processes;

RootCommand root = new("Succinct's benchmarks. Every speed target is a ratio between figures taken in one run.")
{
    new ContainersCommand(),
    new ColumnsCommand(),
    new BulkCommand(),
    new RecordsCommand(),
    new DashboardCommand(),
    new TextCommand(),
    new IdsCommand(),
    new ListCommand(),
    new PostingsCommand(),
    new BitmapsCommand(),
    new ViewsCommand(),
    new QueriesCommand(),
    new SelectCommand(),
    new LogCommand(),
    new LogTablesCommand(),
    new ExportCommand(),
    new ImportCommand(),
    new PeersCommand(),
    new MetisCommand(),
    new KaffpaCommand(),
    new FirstCallCommand(),
    new ConstraintsCommand(),
    new QualityCommand(),
    new ChecksCommand(),
    new EdgeListCommand(),
    new TablesCommand(),
    new VectorsCommand(),
    new GeneratorsCommand(),
    new GeneratorSpeedCommand(),
    new StudyCommand(),
};
return root.Parse(args).Invoke();
