using System.Text;
using Succinct.RunLength;

namespace Succinct.Tests.Tool;

public sealed class CsvImportTests : IDisposable
{
    private const string Clean = """"
        time,day,sensor,zip,count,celsius,ok,note
        2026-06-01 10:00:00,2026-06-21,boiler,01234,1200,61.5,true,"warm, très"
        2026-06-01 13:05:30,2026-06-22,attic,99999,5,-24.25,false,plain
        2026-06-14 00:10:00,2026-07-03,boiler,00501,1234567,1234.125,true,
        2026-06-15 00:00:00,2026-07-04,cellar,10115,-7,,false,"say ""hi"""

        """";

    private const string Expected = """
        DateTime DateOnly String String Int32 Double? Boolean String?
        {"time":"2026-06-01T10:00:00.0000000","day":"2026-06-21","sensor":"boiler","zip":"01234","count":1200,"celsius":61.5,"ok":true,"note":"warm, très"}
        {"time":"2026-06-01T13:05:30.0000000","day":"2026-06-22","sensor":"attic","zip":"99999","count":5,"celsius":-24.25,"ok":false,"note":"plain"}
        {"time":"2026-06-14T00:10:00.0000000","day":"2026-07-03","sensor":"boiler","zip":"00501","count":1234567,"celsius":1234.125,"ok":true,"note":null}
        {"time":"2026-06-15T00:00:00.0000000","day":"2026-07-04","sensor":"cellar","zip":"10115","count":-7,"celsius":null,"ok":false,"note":"say \"hi\""}

        """;

    private static readonly Dictionary<string, string> Resaved = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.ReplaceLineEndings("\r\n"),
        ["old Mac line ends"] = Clean.ReplaceLineEndings("\r"),
        ["no last line end"] = Clean.TrimEnd(),
        ["a byte order mark"] = "\uFEFF" + Clean,
        ["empty rows"] = "\n" + Clean.Replace("plain\n", "plain\n\n,,,,,,,\n") + "\n\n",
        ["a title"] = "Readings, June\n\n" + Clean,
        ["a spreadsheet's title"] = "Readings,,,,,,,\nExported on:,2026-07-05,,,,,,\n,,,,,,,\n" + Clean,
        ["a hint of the separator"] = "sep=,\n" + Clean,
        ["empty columns at the end"] = Clean.Replace("\n", ",,\n"),
        ["tabs"] = Clean.Replace(",", "\t").Replace("\"warm\t très\"", "warm, très"),
        ["bars"] = Clean.Replace(",", "|").Replace("warm|", "warm,"),
        ["spaces after separators"] = Clean.Replace(",", ", ").Replace(",  très", ", très"),
        ["a German spreadsheet"] = """"
            Messwerte;;;;;;;
            time;day;sensor;zip;count;celsius;ok;note
            01.06.2026 10:00;21.06.2026;boiler;01234;1.200;61,5;TRUE;warm, très
            01.06.2026 13:05:30;22.06.2026;attic;99999;5;-24,25;FALSE;plain
            14.06.2026 00:10;03.07.2026;boiler;00501;1.234.567;1.234,125;TRUE;
            15.06.2026;04.07.2026;cellar;10115;-7;;FALSE;"say ""hi"""
            """",
        ["an American spreadsheet, all in quotes"] = """"
            "time","day","sensor","zip","count","celsius","ok","note"
            "6/1/2026 10:00 AM","6/21/2026","boiler","01234","1,200","61.50","True","warm, très"
            "6/1/2026 1:05:30 PM","6/22/2026","attic","99999","5","-24.25","False","plain"
            "6/14/2026 12:10 AM","7/3/2026","boiler","00501","1,234,567","1,234.125","True",""
            "6/15/2026 12:00 AM","7/4/2026","cellar","10115","-7","N/A","False","say ""hi"""
            """",
        ["months by name"] = Clean
            .Replace("2026-06-01 10", "1 Jun 2026 10")
            .Replace("2026-06-21", "\"June 21, 2026\"")
            .Replace("2026-06-22", "22-JUN-2026")
            .Replace("2026-07-03", "2026/7/3"),
    };

    private readonly ImportFolder _folder = new();

    public static TheoryData<string> Ways => [.. Resaved.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_resaved_file_gives_the_same_table(string way)
    {
        _folder.Run(0, "in.csv", Resaved[way]);
        Assert.Equal(Expected, _folder.Contents());
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void So_does_one_in_another_encoding(string name)
    {
        _folder.Run(0, "in.CSV", Encoding.GetEncoding(name).GetBytes("\uFEFF" + Clean));
        Assert.Equal(Expected, _folder.Contents());
    }

    [Theory]
    [InlineData("String", "7", "007")]
    [InlineData("String", "7", "+4930123")]
    [InlineData("String", "1.2.10", "1.2.11")]
    [InlineData("String", "192.168.100.200")]
    [InlineData("String", "1e400")]
    [InlineData("String", "NA")]
    [InlineData("String", "123456789012345678901234567890123")]
    [InlineData("String", "2026-06-01T10:00:00Z", "2026-06-01T10:00:00")]
    [InlineData("String", "2026-06-01T10:00:00.123456789")]
    [InlineData("String", "2026-02-30")]
    [InlineData("Int32?", "7", "NULL")]
    [InlineData("Int64", "7", "2147483648")]
    [InlineData("UInt64", "18446744073709551615")]
    [InlineData("Double", "7", "-0")]
    [InlineData("Double", "0.1", "0.10000000000000001", "1.000000000000000056e-01", "-inf", "NaN")]
    [InlineData("Decimal", "0.5", "9007199254740993")]
    [InlineData("Decimal", "0.1234567890123456789")]
    [InlineData("DateTime", "2026-06-01T10:00:00.1234567Z", "2026-06-01 10:00:00+00:00", "2026-06-01 10:00:00 UTC")]
    [InlineData("DateTimeOffset", "2026-06-01T10:00:00Z", "2026-06-01T10:00:00+0530")]
    [InlineData("TimeOnly", "9:05", "23:59:59.5")]
    public void A_column_gets_the_first_type_that_loses_nothing(string type, params string[] cells)
    {
        _folder.Run(0, "in.csv", "a,b\n" + string.Concat(cells.Select(cell => cell + ",x\n")));
        Assert.StartsWith(type + " String\n", _folder.Contents());
    }

    [Theory]
    [InlineData("1", "2.5", "Double")]
    [InlineData("1", "two", "String")]
    [InlineData("1", "", "Int32?")]
    [InlineData("", "3", "Int32?")]
    [InlineData("03/04/2026", "13/04/2026", "DateOnly")]
    public void The_last_of_many_rows_counts_too(string usual, string last, string type)
    {
        _folder.Run(0, "in.csv", "a,b\n" + string.Concat(Enumerable.Repeat(usual + ",x\n", 30_000)) + last + ",x\n");
        using var data = RunLengthInspector.Open(_folder.Target);
        Assert.Equal((30_001, type), (data.Length, data.TypeNameOf("a")));
    }

    [Theory]
    [InlineData("a,b\n03/04/2026,x", "--date-format", "M/d/yyyy", "\"2026-03-04\"")]
    [InlineData("a,b\n03/04/2026 10:00,x", "--date-format", "dd/MM/yyyy", "\"2026-04-03T10:00:00.0000000\"")]
    [InlineData("a,b\n13/04/26,x", "--date-format", "dd/MM/yy", "\"2026-04-13\"")]
    [InlineData("a;b\n1,234;x", "--decimal", ",", "1.234")]
    [InlineData("a;b\n1.234;x", "--decimal", ",", "1234")]
    [InlineData("a;b\n1,5;2.5", "--decimal", ",", "1.5")]
    [InlineData("a,b\nV,A\n1,2\n3,4", "--types", "A:string", "\"V\"")]
    public void A_doubt_is_refused_with_the_flag_that_settles_it(string text, string flag, string value, string first)
    {
        Assert.Matches($"Line 2, column a: .*{flag}", _folder.Run(1, "in.csv", text));
        _folder.Run(0, "in.csv", text, flag, value);
        Assert.Contains($"\n{{\"a\":{first},", _folder.Contents());
    }

    [Theory]
    [InlineData("a,b\n1,\"x\ny\"\n\n3,y,5\n", "Line 5, column 3: '5' lies beyond")]
    [InlineData("a,b,c\n1,2,3\n4,5,6\n7,8", "Line 4, column c: the row ends")]
    [InlineData("a,b\n1,x\n2,\"cut off", "Line 3, column 2: a quote is not closed")]
    [InlineData("a,b\n1,x\n2,y\nTotal,z", "Line 4, column a: 'Total' is a label")]
    [InlineData("1,2.5,x\n3,4.5,y", "Line 1 has values where")]
    [InlineData("Report\n\nland,2020,2025\nx,1,2", "Line 3 has values where")]
    [InlineData("tags\na;b\nc;d", "Line 1 may be a title, .* --separator")]
    [InlineData("a,a\n1,2", "Two columns have the name a")]
    [InlineData("", "no header")]
    [InlineData("a,b\n1,x\n300,y", "Line 3, column a: '300' is no Byte", "--types", "a:byte")]
    [InlineData("a,b\n1.5,x", "Line 2, column a: '1.5' is no Int32", "--types", "a:int", "--decimal", ".")]
    [InlineData("a,b\n4382.825174,x", "Line 2, column a: .* would be rounded", "--types", "a:float")]
    public void A_bad_file_is_refused_with_its_place_and_the_target_stays(string text, string message, params string[] flags)
    {
        File.WriteAllText(_folder.Target, "before");
        Assert.Matches(message, _folder.Run(1, "in.csv", text, flags));
        Assert.Equal("before", File.ReadAllText(_folder.Target));
        Assert.Equal(["in.csv", "table.rlv"], _folder.Names);
    }

    [Fact]
    public void Bytes_that_are_no_UTF8_are_refused_with_their_line() =>
        Assert.Contains("Line 3 is not UTF-8", _folder.Run(1, "in.csv", Encoding.Latin1.GetBytes("a,b\n1,x\n2,très\n")));

    [Theory]
    [InlineData("--types", "c:int")]
    [InlineData("--types", "a:number")]
    [InlineData("--date-format", "dd/mm/yyyy")]
    [InlineData("--separator", "ab")]
    public void A_wrong_flag_is_named(string flag, string value) =>
        Assert.Contains(flag, _folder.Run(2, "in.csv", "a,b\n1,2", flag, value));

    [Theory]
    [InlineData(
        "a\tb\n5\" disk\t1\n3\" disk\t2\n",
        "String Int32\n{\"a\":\"5\\\" disk\",\"b\":1}\n{\"a\":\"3\\\" disk\",\"b\":2}\n"
    )]
    [InlineData("a,b\n\"\",1\n,2\n", "String? Int32\n{\"a\":\"\",\"b\":1}\n{\"a\":null,\"b\":2}\n")]
    [InlineData(",a\n0, x \n", "Int32 String\n{\"Column1\":0,\"a\":\" x \"}\n")]
    [InlineData("a\n1,5\n2,25\n", "Double\n{\"a\":1.5}\n{\"a\":2.25}\n")]
    [InlineData("a,b\n", "String String\n")]
    [InlineData("Readings, June\n\na,b\nx,1\n", "String Int32\n{\"a\":\"x\",\"b\":1}\n")]
    [InlineData("Made on,2026-06-01\na,b,c\nx,1,2\n", "String Int32 Int32\n{\"a\":\"x\",\"b\":1,\"c\":2}\n")]
    [InlineData("a,b\n\nx,NA\ny,1\n", "String Int32?\n{\"a\":\"x\",\"b\":null}\n{\"a\":\"y\",\"b\":1}\n")]
    [InlineData("tags\na;b\n", "String\n{\"tags\":\"a;b\"}\n", "--separator", ",")]
    [InlineData("a,b\n20260601,7\n", "DateOnly Int32\n{\"a\":\"2026-06-01\",\"b\":7}\n", "--date-format", "yyyyMMdd")]
    public void Unusual_files_are_read_as_they_are_meant(string text, string expected, params string[] flags)
    {
        _folder.Run(0, "in.csv", text, flags);
        Assert.Equal(expected, _folder.Contents());
    }

    [Fact]
    public void Given_types_take_what_fits_them()
    {
        string shown = _folder.Run(
            0,
            "in.csv",
            "a:b:c:d\n007:129.0:1:21.4\n",
            "--separator",
            ":",
            "--types",
            "A:long,b:int?,c:bool,d:float"
        );
        Assert.Equal("Int64 Int32? Boolean Single\n{\"a\":7,\"b\":129,\"c\":true,\"d\":21.4}\n", _folder.Contents());
        Assert.Matches(@"b +Int32\?(.|\n)*1 rows in 25 bytes.\n.* now has 1 rows in \d+ bytes", shown);
    }
}
