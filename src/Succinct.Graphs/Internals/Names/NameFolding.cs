using System.Text;

namespace Succinct.Graphs.Internals.Names;

/// <summary>Spells alike the names that differ only in letter case or Unicode form. It serves a warning, never an id.</summary>
/// <remarks>A program without ICU, such as the console, cannot normalise. So the common scripts are taken apart here.</remarks>
internal static class NameFolding
{
    /// <summary>For each combining mark, the letters that have it, each followed by the letter without it.</summary>
    private static readonly (char Mark, string Pairs)[] Marks =
    [
        ('\u0300', "àaèeìiòoùuǜüǹnѐеѝиḕēṑōẁwầâằăềêồôờơừưỳy"),
        ('\u0301', "áaéeíióoúuýyćcĺlńnŕrśsźzǘüǵgǻåǽæǿøΐϊάαέεήηίιΰϋόούυώωѓгќкḉçḗēḯïḱkḿmṍõṓōṕpṹũẃwấâắăếêốôớơứư"),
        ('\u0302', "âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷyẑzậạệẹộọ"),
        ('\u0303', "ãañnõoĩiũuṽvẫâẵăẽeễêỗôỡơữưỹy"),
        ('\u0304', "āaēeīiōoūuǖüǟäǡȧǣæǭǫȫöȭõȱȯȳyӣиӯуḡgḹḷṝṛ"),
        ('\u0306', "ăaĕeğgĭiŏoŭuйиўуӂжӑаӗеḝȩặạ"),
        ('\u0307', "ċcėeġgżzȧaȯoḃbḋdḟfḣhṁmṅnṗpṙrṡsṥśṧšṩṣṫtẇwẋxẏyẛſ"),
        ('\u0308', "äaëeïiöoüuÿyϊιϋυёеїіӓаӛәӝжӟзӥиӧоӫөӭэӱуӵчӹыḧhṏõṻūẅwẍxẗt"),
        ('\u0309', "ảaẩâẳăẻeểêỉiỏoổôởơủuửưỷy"),
        ('\u030A', "åaůuẘwẙy"),
        ('\u030B', "őoűuӳу"),
        ('\u030C', "čcďděeľlňnřršsťtžzǎaǐiǒoǔuǚüǧgǩkǯʒǰjȟh"),
        ('\u030F', "ȁaȅeȉiȍoȑrȕuѷѵ"),
        ('\u0311', "ȃaȇeȋiȏoȓrȗu"),
        ('\u031B', "ơoưu"),
        ('\u0323', "ḅbḍdḥhḳkḷlṃmṇnṛrṣsṭtṿvẉwẓzạaẹeịiọoợơụuựưỵy"),
        ('\u0324', "ṳu"),
        ('\u0325', "ḁa"),
        ('\u0326', "șsțt"),
        ('\u0327', "çcģgķkļlņnŗrşsţtȩeḑdḩh"),
        ('\u0328', "ąaęeįiųuǫo"),
        ('\u032D', "ḓdḙeḽlṋnṱtṷu"),
        ('\u032E', "ḫh"),
        ('\u0330', "ḛeḭiṵu"),
        ('\u0331', "ḇbḏdḵkḻlṉnṟrṯtẕzẖh"),
        (
            '\u3099',
            "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほゔうガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲ"
        ),
        ('\u309A', "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"),
    ];

    private static readonly Dictionary<char, (char Letter, char Mark)> Parts = Marks
        .SelectMany(entry => entry.Pairs.Chunk(2).Select(pair => (Whole: pair[0], Parts: (pair[1], entry.Mark))))
        .ToDictionary(letter => letter.Whole, letter => letter.Parts);

    public static byte[] Fold(ReadOnlySpan<byte> name)
    {
        var folded = new StringBuilder();
        foreach (char letter in Encoding.UTF8.GetString(name).ToLowerInvariant())
        {
            Append(folded, letter);
        }

        return Encoding.UTF8.GetBytes(folded.ToString());
    }

    private static void Append(StringBuilder folded, char letter)
    {
        if (letter - 0xAC00 is >= 0 and < 11172 and int hangul)
        {
            folded
                .Append((char)(0x1100 + (hangul / 588)))
                .Append((char)(0x1161 + (hangul % 588 / 28)))
                .Append((char)(0x11A7 + (hangul % 28)), hangul % 28 == 0 ? 0 : 1);
        }
        else if (Parts.TryGetValue(letter, out (char Letter, char Mark) parts))
        {
            Append(folded, parts.Letter);
            folded.Append(parts.Mark);
        }
        else
        {
            folded.Append(letter);
        }
    }
}
