//! The table of encodings.

use super::Scheme::{self, *};
use super::{code_pages, packed};

macro_rules! encodings {
    ($($variant:ident $name:literal $scheme:expr, $aliases:literal;)*) => {
        /// A character set encoding (section 11).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Encoding { $($variant),* }

        const_enum!(Encoding { $($variant),* });

        impl Encoding {
            /// Every encoding, in the order of the variants.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The preferred name.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            #[inline]
            pub fn scheme(self) -> Scheme {
                match self { $(Self::$variant => $scheme),* }
            }

            /// The other names, in lower case and without punctuation, and the CCSIDs.
            pub(super) fn aliases(self) -> &'static str {
                match self { $(Self::$variant => $aliases),* }
            }
        }
    };
}

encodings! {
    Ascii "US-ASCII" Ascii, "ascii us iso646us ansix341968 ansix341986 iso646irv1991 isoir6 csascii 367";
    Latin1 "ISO-8859-1" Latin1, "latin1 l1 iso885911987 isoir100 csisolatin1 819";
    Utf8 "UTF-8" Utf8, "csutf8 1208 1209";
    Utf16Be "UTF-16BE" Utf16 { big_endian: true }, "utf16 csutf16 csutf16be 1200 1201 1204 1205 13488 17584";
    Utf16Le "UTF-16LE" Utf16 { big_endian: false }, "csutf16le 1202 1203";
    Utf32Be "UTF-32BE" Utf32 { big_endian: true }, "utf32 csutf32 csutf32be 1232 1233 1236 1237";
    Utf32Le "UTF-32LE" Utf32 { big_endian: false }, "csutf32le 1234 1235";
    Ibm037 "IBM037" Ebcdic(code_pages::IBM037), "37 ebcdiccpus ebcdiccpca ebcdiccpwt ebcdiccpnl";
    Ibm273 "IBM273" Ebcdic(code_pages::IBM273), "273";
    Ibm277 "IBM277" Ebcdic(code_pages::IBM277), "277 ebcdiccpdk ebcdiccpno";
    Ibm278 "IBM278" Ebcdic(code_pages::IBM278), "278 ebcdiccpfi ebcdiccpse";
    Ibm280 "IBM280" Ebcdic(code_pages::IBM280), "280 ebcdiccpit";
    Ibm284 "IBM284" Ebcdic(code_pages::IBM284), "284 ebcdiccpes";
    Ibm285 "IBM285" Ebcdic(code_pages::IBM285), "285 ebcdiccpgb";
    Ibm297 "IBM297" Ebcdic(code_pages::IBM297), "297 ebcdiccpfr";
    Ibm500 "IBM500" Ebcdic(code_pages::IBM500), "500 ebcdiccpbe ebcdiccpch";
    Ibm871 "IBM871" Ebcdic(code_pages::IBM871), "871 ebcdiccpis";
    Ibm1047 "IBM1047" Ebcdic(code_pages::IBM1047), "1047";
    Ibm1140 "IBM01140" Ebcdic(code_pages::IBM1140), "1140 ebcdicus37euro";
    Ibm1141 "IBM01141" Ebcdic(code_pages::IBM1141), "1141 ebcdicde273euro";
    Ibm1142 "IBM01142" Ebcdic(code_pages::IBM1142), "1142 ebcdicdk277euro ebcdicno277euro";
    Ibm1143 "IBM01143" Ebcdic(code_pages::IBM1143), "1143 ebcdicfi278euro ebcdicse278euro";
    Ibm1144 "IBM01144" Ebcdic(code_pages::IBM1144), "1144 ebcdicit280euro";
    Ibm1145 "IBM01145" Ebcdic(code_pages::IBM1145), "1145 ebcdices284euro";
    Ibm1146 "IBM01146" Ebcdic(code_pages::IBM1146), "1146 ebcdicgb285euro";
    Ibm1147 "IBM01147" Ebcdic(code_pages::IBM1147), "1147 ebcdicfr297euro";
    Ibm1148 "IBM01148" Ebcdic(code_pages::IBM1148), "1148 ebcdicinternational500euro";
    Ibm1149 "IBM01149" Ebcdic(code_pages::IBM1149), "1149 ebcdicis871euro";
    Ibm437 "IBM437" Extended(code_pages::IBM437), "437 cspc8codepage437";
    Ibm850 "IBM850" Extended(code_pages::IBM850), "850 cspc850multilingual";
    Ibm866 "IBM866" SingleByte, "866";
    Iso8859Part2 "ISO-8859-2" SingleByte, "latin2 l2 iso885921987 isoir101 csisolatin2 912";
    Iso8859Part3 "ISO-8859-3" SingleByte, "latin3 l3 iso885931988 isoir109 csisolatin3 913";
    Iso8859Part4 "ISO-8859-4" SingleByte, "latin4 l4 iso885941988 isoir110 csisolatin4 914";
    Iso8859Part5 "ISO-8859-5" SingleByte, "cyrillic iso885951988 isoir144 csisolatincyrillic 915";
    Iso8859Part6 "ISO-8859-6" SingleByte, "arabic iso885961987 isoir127 ecma114 asmo708 csisolatinarabic 1089";
    Iso8859Part7 "ISO-8859-7" SingleByte, "greek greek8 iso885971987 isoir126 elot928 ecma118 csisolatingreek 813 9005";
    Iso8859Part8 "ISO-8859-8" SingleByte, "hebrew iso88598i iso885981988 isoir138 csisolatinhebrew 916 5012";
    Iso8859Part9 "ISO-8859-9" WithControls(Encoding::Windows1254), "latin5 l5 iso885991989 isoir148 csisolatin5 920";
    Iso8859Part10 "ISO-8859-10" SingleByte, "latin6 l6 iso8859101992 isoir157 csisolatin6 919";
    Iso8859Part11 "ISO-8859-11" WithControls(Encoding::Windows874), "tis620 cstis620";
    Iso8859Part13 "ISO-8859-13" SingleByte, "csiso885913 921";
    Iso8859Part14 "ISO-8859-14" SingleByte, "latin8 l8 iso8859141998 isoir199 isoceltic csiso885914";
    Iso8859Part15 "ISO-8859-15" SingleByte, "latin9 csiso885915 923";
    Iso8859Part16 "ISO-8859-16" SingleByte, "latin10 l10 iso8859162001 isoir226 csiso885916";
    Koi8R "KOI8-R" SingleByte, "cskoi8r 878";
    Koi8U "KOI8-U" SingleByte, "cskoi8u 1168";
    Macintosh "macintosh" SingleByte, "mac macroman csmacintosh 1275";
    MacCyrillic "x-mac-cyrillic" SingleByte, "1283";
    Windows874 "windows-874" SingleByte, "cswindows874 874 1162";
    Windows1250 "windows-1250" SingleByte, "cswindows1250 1250 5346";
    Windows1251 "windows-1251" SingleByte, "cswindows1251 1251 5347";
    Windows1252 "windows-1252" SingleByte, "cswindows1252 1252 5348";
    Windows1253 "windows-1253" SingleByte, "cswindows1253 1253 5349";
    Windows1254 "windows-1254" SingleByte, "cswindows1254 1254 5350";
    Windows1255 "windows-1255" SingleByte, "cswindows1255 1255 5351";
    Windows1256 "windows-1256" SingleByte, "cswindows1256 1256 5352";
    Windows1257 "windows-1257" SingleByte, "cswindows1257 1257 5353";
    Windows1258 "windows-1258" SingleByte, "cswindows1258 1258 5354";
    Big5 "Big5" MultiByte, "big5hkscs csbig5 950 1373";
    EucJp "EUC-JP" MultiByte, "cseucpkdfmtjapanese 954 33722";
    EucKr "EUC-KR" MultiByte, "cseuckr ksc56011987 ksc5601 korean windows949 970 1363";
    Gbk "GBK" MultiByte, "gb2312 csgb2312 csgbk ms936 windows936 936 1383 1386";
    Gb18030 "GB18030" MultiByte, "csgb18030 1392 5488";
    Iso2022Jp "ISO-2022-JP" MultiByte, "csiso2022jp 5054";
    ShiftJis "Shift_JIS" MultiByte, "sjis mskanji csshiftjis windows31j ms932 932 943";
    Ascii7Bit "X-DFDL-US-ASCII-7-BIT-PACKED" Packed(&packed::ASCII_7), "usascii7bitpacked";
    Ascii6Bit "X-DFDL-US-ASCII-6-BIT-PACKED" Packed(&packed::ASCII_6), "xdfdlusascii6bitpackedlsbfirst";
    Ascii6BitMsbf "X-DFDL-US-ASCII-6-BIT-PACKED-MSB-FIRST" Packed(&packed::ASCII_6_MSBF), "";
    Latin1Lsbf "X-DFDL-ISO-88591-8-BIT-PACKED-LSB-FIRST" Packed(&packed::LATIN1_LSBF), "";
    Latin1Msbf "X-DFDL-ISO-88591-8-BIT-PACKED-MSB-FIRST" Packed(&packed::LATIN1_MSBF), "";
    BitsLsbf "X-DFDL-BITS-LSBF" Packed(&packed::BITS_LSBF), "";
    BitsMsbf "X-DFDL-BITS-MSBF" Packed(&packed::BITS_MSBF), "";
    Base4Lsbf "X-DFDL-BASE4-LSBF" Packed(&packed::BASE4_LSBF), "";
    Base4Msbf "X-DFDL-BASE4-MSBF" Packed(&packed::BASE4_MSBF), "";
    OctalLsbf "X-DFDL-OCTAL-LSBF" Packed(&packed::OCTAL_LSBF), "";
    OctalMsbf "X-DFDL-OCTAL-MSBF" Packed(&packed::OCTAL_MSBF), "";
    HexLsbf "X-DFDL-HEX-LSBF" Packed(&packed::HEX_LSBF), "";
    HexMsbf "X-DFDL-HEX-MSBF" Packed(&packed::HEX_MSBF), "";
    FiveBit "X-DFDL-5-BIT-PACKED-LSBF" Packed(&packed::FIVE_BIT), "";
    AircraftId "X-DFDL-6-BIT-ICAO-AIRCRAFT-ID" Packed(&packed::AIRCRAFT_ID), "";
    Dfi264 "X-DFDL-6-BIT-DFI-264-DUI-001" Packed(&packed::DFI_264), "";
    Dfi336 "X-DFDL-3-BIT-DFI-336-DUI-001" Packed(&packed::DFI_336), "";
    Dfi746Narrow "X-DFDL-3-BIT-DFI-746-DUI-002" Packed(&packed::DFI_746_NARROW), "";
    Dfi746Wide "X-DFDL-4-BIT-DFI-746-DUI-002" Packed(&packed::DFI_746_WIDE), "";
    Dfi747 "X-DFDL-3-BIT-DFI-747-DUI-001" Packed(&packed::DFI_747), "";
    Dfi769 "X-DFDL-5-BIT-DFI-769-DUI-002" Packed(&packed::FIVE_BIT), "";
    Dfi1661 "X-DFDL-5-BIT-DFI-1661-DUI-001" Packed(&packed::DFI_1661), "";
}
