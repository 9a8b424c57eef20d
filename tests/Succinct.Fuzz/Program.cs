using SharpFuzz;
using Succinct.Fuzz;

// TARGET runs under afl-fuzz, and TARGET FOLDER writes that target's first inputs. The script 'run' does both.
if (args is [string name, string folder])
{
    foreach ((int index, byte[] seed) in Targets.Seeds(name).Index())
    {
        File.WriteAllBytes(Path.Join(folder, $"{index}"), seed);
    }

    return;
}

Fuzzer.OutOfProcess.Run(stream =>
{
    using var bytes = new MemoryStream();
    stream.CopyTo(bytes);
    Targets.Run(args[0], bytes.ToArray());
});
