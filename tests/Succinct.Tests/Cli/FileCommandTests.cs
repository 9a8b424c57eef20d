using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using ICSharpCode.SharpZipLib.BZip2;
using Succinct.Tests.Graphs;

namespace Succinct.Tests.Cli;

public sealed class FileCommandTests : IDisposable
{
    private const string List = "10 20\n20 30\n30 10\n30 40\n40 30\n";

    private readonly TempFolder _folder = new();

    public FileCommandTests() => File.WriteAllText(_folder["g.edges"], List);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_format_gives_the_same_partition_and_evaluates_alike()
    {
        Assert.Contains("1 reverse directions", ConsoleRun.Of(_folder, "convert g.edges g.graph --ids ids").Succeeded().Output);
        ConsoleRun.Of(_folder, "convert g.graph g.parhip").Succeeded();
        string[] blocks = ConsoleRun.Of(_folder, "g.parhip -k 2 -o -").Succeeded().Output.Split('\n');
        long cut = ConsoleRun.Of(_folder, "g.edges -k 2 --json").Json.GetProperty("edgeCut").GetInt64();
        Assert.Equal(
            File.ReadLines(_folder["ids"]).Zip(blocks, (id, block) => $"{id}\t{block}"),
            File.ReadLines(_folder["g.edges.part.2"])
        );

        ConsoleRun.Of(_folder, "g.graph -k 2 -o saved --output-format compressed").Succeeded();
        Assert.Equal(
            cut,
            ConsoleRun.Of(_folder, "evaluate g.edges g.edges.part.2 --json").Json.GetProperty("edgeCut").GetInt64()
        );
        Assert.Equal(cut, ConsoleRun.Of(_folder, "evaluate g.parhip saved --json").Json.GetProperty("edgeCut").GetInt64());
    }

    [Fact]
    public void Check_names_a_one_way_edge_and_convert_repairs_it_on_request()
    {
        File.WriteAllText(_folder["bad.graph"], "3 1\n3\n\n2\n");
        ConsoleRun.Of(_folder, "check bad.graph").AssertFailed(1, "edge 1-3 has no reverse");
        ConsoleRun.Of(_folder, "convert bad.graph good.graph").AssertFailed(1, "--repair");
        ConsoleRun.Of(_folder, "convert bad.graph good.graph --repair").Succeeded();
        Assert.Equal("3 2\n3\n3\n1 2\n", File.ReadAllText(_folder["good.graph"]));
        Assert.True(ConsoleRun.Of(_folder, "check good.graph --json").Json.GetProperty("valid").GetBoolean());
    }

    [Theory]
    [InlineData("bzip2")]
    [InlineData("zstd")]
    [InlineData("zip")]
    [InlineData("tar")]
    public void Reads_packed_graphs_by_their_first_bytes_and_refuses_them_cut_short(string kind)
    {
        byte[] text = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, 3000).Select(node => $"{node} {node + 1}\n")));
        using var zstd = new ZstdSharp.Compressor();
        byte[] packed = kind switch
        {
            "bzip2" => [.. Bzip2(text[..999]), .. Bzip2(text[999..])],
            "zstd" => zstd.Wrap(text).ToArray(),
            "zip" => Zip(("readme.html", [1]), ("data/g.edges", text)),
            _ => Tar(("g/README.g", [1]), ("g/out.g", MetisReaderTests.Gzip(text))),
        };
        File.WriteAllBytes(_folder["whole"], packed);
        File.WriteAllBytes(_folder["cut"], packed[..(packed.Length * 3 / 5)]);
        Assert.Equal(3000, ConsoleRun.Of(_folder, "check whole --json").Json.GetProperty("edges").GetInt64());
        ConsoleRun.Of(_folder, "check cut").AssertFailed(1, "truncated");
    }

    [Fact]
    public void An_archive_of_two_graphs_is_refused()
    {
        File.WriteAllBytes(_folder["two.zip"], Zip(("a.edges", "1 2\n"u8.ToArray()), ("b.edges", "1 2\n"u8.ToArray())));
        ConsoleRun.Of(_folder, "two.zip -k 2").AssertFailed(1, "both 'a.edges' and 'b.edges'");
    }

    [Theory]
    [InlineData("exec \"$0\" big.graph -k 2 -o /dev/full", "cannot write '/dev/full'")]
    [InlineData("exec \"$0\" big.graph -k 2 -o absent/out", "cannot write 'absent/out'")]
    [InlineData("set -o pipefail; \"$0\" big.graph -k 2 -o - | true", "pipe")]
    [Trait("Needs", "Unix")]
    public void A_failed_write_is_explained_and_leaves_nothing(string script, string message)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux devices");
        File.WriteAllText(_folder["big.graph"], "200000 0" + new string('\n', 200_001));
        using Process process = ConsoleRun.Start(_folder, "bash", "-c", script, ConsoleRun.Program);
        ConsoleRun.Await(process).AssertFailed(1, message);
        Assert.Equal(["big.graph", "g.edges"], _folder.Names);
    }

    [Fact]
    [Trait("Needs", "Unix")]
    public void A_signal_while_waiting_for_input_leaves_the_earlier_output_and_no_draft()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs kill");
        using Process process = ConsoleRun.Start(_folder, ConsoleRun.Program, "-", "-k", "2", "-o", "g.edges");
        Assert.True(SpinWait.SpinUntil(() => _folder.Names.Length == 2, TimeSpan.FromMinutes(1)));

        // A shell that runs the tests in the background makes them ignore SIGINT, so its twin is sent.
        using Process kill = ConsoleRun.Start(_folder, "bash", "-c", $"kill -TERM {process.Id}");
        ConsoleRun.Await(process).AssertFailed(130, "interrupted");
        Assert.Equal(["g.edges"], _folder.Names);
        Assert.Equal(List, File.ReadAllText(_folder["g.edges"]));
    }

    private static byte[] Bzip2(byte[] bytes) =>
        Patterns.Bytes(stream => BZip2.Compress(new MemoryStream(bytes), stream, isStreamOwner: false, level: 1));

    private static byte[] Zip(params (string Name, byte[] Bytes)[] files) =>
        Patterns.Bytes(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        });

    private static byte[] Tar(params (string Name, byte[] Bytes)[] files) =>
        Patterns.Bytes(stream =>
        {
            using var tar = new TarWriter(stream, leaveOpen: true);
            Array.ForEach(files, file =>
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, file.Name) { DataStream = new MemoryStream(file.Bytes) }
                )
            );
        });

    [Fact]
    public void Reads_xz_streams_in_a_row_and_refuses_any_cut_or_changed_byte()
    {
        // The rows '1 2' and '2 3', each packed on its own.
        byte[] first = Convert.FromBase64String(
            "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQADMSAyCgDc4IIL+OfmzwABHARvLJzBH7bzfQEAAAAABFla"
        );
        byte[] second = Convert.FromBase64String("/Td6WFoAAAFpIt42AgAhARYAAAB0L+WjAQADMiAzCgD4JZVXAAEYBGvp8KWQQpkNAQAAAAABWVo=");
        AssertReads([.. first, 0, 0, 0, 0, .. second], edges: 2);
        AssertRefuses([.. first, .. second[..^4]], "truncated");
        AssertRefuses([.. first, .. "3 4\n"u8], "other data");
        first[first.AsSpan().IndexOf("1 2"u8)] = (byte)'7';
        AssertRefuses(first, "damaged");
    }

    [Fact]
    public void Verifies_the_SHA_256_the_index_and_the_footer_of_xz()
    {
        byte[] packed = Convert.FromBase64String(
            "/Td6WFoAAArh+wyhAgAhARYAAAB0L+WjAQAHMSAyCjIgMwoArf8wrJoGHR3XaSCpg/5ZlQWeLOE3grgM8xUspTyrsp4AATgI4oHCORibS5oBAAAAAApZWg=="
        );
        AssertReads(packed, edges: 2);
        Assert.All([packed.AsSpan().IndexOf("1 2"u8), packed.Length - 18, packed.Length - 14, packed.Length - 8], place =>
        {
            byte[] changed = [.. packed];
            changed[place] ^= 4;
            AssertRefuses(changed, "damaged");
        });
    }

    [Fact]
    public void Reads_an_old_tar_and_a_zip_with_backslashes()
    {
        AssertReads(
            Patterns.Bytes(stream =>
            {
                using var writer = new TarWriter(stream, TarEntryFormat.V7, leaveOpen: true);
                writer.WriteEntry(new V7TarEntry(TarEntryType.V7RegularFile, "g.edges") { DataStream = TestGraph.Text(List) });
            }),
            edges: 4
        );
        AssertReads(Zip((@"data\", []), (@"data\README.txt", [1]), (@"data\g.edges", "1 2\n"u8.ToArray())), edges: 1);
    }

    [Fact]
    public void Names_lzma_and_each_file_of_a_split_zip()
    {
        AssertRefuses(Convert.FromBase64String("XQAAgAD//////////wAYiAKmw2lL///7paAA"), "lzma");
        byte[] zip = Zip(("g.edges", "1 2\n"u8.ToArray()));
        AssertRefuses([.. "PK\u0007\u0008"u8, .. zip[..39]], "split or spanned");
        zip[^18] = 1;
        AssertRefuses(zip[39..], "split or spanned");
    }

    [Fact]
    public void Reads_padded_streams_and_a_zstd_frame_with_a_long_window()
    {
        byte[] frame = [0x28, 0xB5, 0x2F, 0xFD, 0, 18 << 3, (4 << 3) | 1, 0, 0, .. "1 2\n"u8];
        AssertReads([.. frame, .. new byte[100]], edges: 1);
        AssertReads([.. Bzip2("1 2\n"u8.ToArray()), .. new byte[100]], edges: 1);
    }

    [Fact]
    public void Tells_a_damaged_zip_from_an_unsupported_one()
    {
        byte[] zip = Zip(("g.edges", "1 2\n"u8.ToArray()));
        int directory = zip.AsSpan().IndexOf("PK\u0001\u0002"u8);
        zip[14] = zip[directory + 16] ^= 1;
        AssertRefuses(zip, "damaged");
        zip[8] = zip[directory + 10] = 97;
        AssertRefuses(zip, "unsupported");
    }

    [Fact]
    public void Finds_the_matrix_among_its_companions_and_past_binary_attributes()
    {
        byte[] matrix = "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n"u8.ToArray();
        AssertReads(Tar(("notes2/notes2_name.txt", [1]), ("notes2/notes2.mtx", matrix), ("notes2/notes2_Z.mtx", [1])), edges: 1);
        AssertReads(Tar(("data/data_edges.txt", "1 2\n"u8.ToArray())), edges: 1);
        byte[] tar = Patterns.Bytes(stream =>
        {
            using var writer = new TarWriter(stream, leaveOpen: true);
            writer.WriteEntry(
                new PaxTarEntry(TarEntryType.RegularFile, "g.mtx", [new("SCHILY.xattr.mark", "a?b")])
                {
                    DataStream = new MemoryStream(matrix),
                }
            );
        });
        tar[tar.AsSpan().IndexOf("a?b"u8) + 1] = (byte)'\n';
        AssertReads(tar, edges: 1);
    }

    [Fact]
    [Trait("Needs", "shared")]
    public void Every_further_shared_input_has_its_outcome() => Assert.All(Repository.SharedTable("inputs/more.tsv"), row =>
        {
            string command = $"convert {Repository.Shared("inputs/" + row["file"])} out --json";
            ConsoleRun run = ConsoleRun.Of(_folder, command);
            if (row["result"] == "error" || (row["result"] == "either" && run.ExitCode != 0))
            {
                run.AssertFailed(1, row["says"]);
            }

            if (row["result"] != "error")
            {
                run = run.ExitCode == 0 ? run : ConsoleRun.Of(_folder, $"{command} {row["flags"]}".TrimEnd());
                Assert.Equal(
                    (row.Number("nodes"), row.Number("edges")),
                    (run.Json.GetProperty("nodes").GetInt64(), run.Json.GetProperty("edges").GetInt64())
                );
            }
        });

    private ConsoleRun Check(byte[] bytes)
    {
        File.WriteAllBytes(_folder["packed"], bytes);
        return ConsoleRun.Of(_folder, "check packed --json");
    }

    private void AssertReads(byte[] bytes, long edges) => Assert.Equal(edges, Check(bytes).Json.GetProperty("edges").GetInt64());

    private void AssertRefuses(byte[] bytes, string cause) => Check(bytes).AssertFailed(1, cause);
}
