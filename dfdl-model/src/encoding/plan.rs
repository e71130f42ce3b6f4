//! The table of encodings.

use super::Scheme::{self, *};
use super::multi_byte::Layout::{self, DoubleByte, Euc, JapaneseEuc, ShiftedEbcdic};
use super::{code_pages, packed};
use crate::constant::{Const, ToConst};

/// A second variant in a row is the encoding with ICU's option `swaplfnl`.
macro_rules! encodings {
    ($($variant:ident $(| $swapped:ident)? $name:literal $scheme:expr, $aliases:literal;)*) => {
        /// A character set encoding (section 11).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Encoding { $($variant, $($swapped,)?)* }

        impl Encoding {
            /// Every encoding, in the order of the variants.
            pub const ALL: &'static [Self] = &[$(Self::$variant, $(Self::$swapped,)?)*];

            /// The preferred name.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name, $(Self::$swapped => concat!($name, ",swaplfnl"),)?)*
                }
            }

            #[inline]
            pub const fn scheme(self) -> Scheme {
                match self { $(Self::$variant $(| Self::$swapped)? => $scheme),* }
            }

            /// The other names, in lower case and without punctuation, and the CCSIDs.
            pub(super) fn aliases(self) -> &'static str {
                match self { $(Self::$variant $(| Self::$swapped)? => $aliases),* }
            }

            /// The encoding without `swaplfnl`.
            pub(super) fn unswapped(self) -> Self {
                match self { $(Self::$variant $(| Self::$swapped)? => Self::$variant),* }
            }

            /// The EBCDIC encoding in which byte 15 is LF and byte 25 is NEL.
            pub(super) fn swapped(self) -> Option<Self> {
                match self { $($(Self::$variant => Some(Self::$swapped),)?)* _ => None }
            }

            fn variant(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($variant), $(Self::$swapped => stringify!($swapped),)?)*
                }
            }
        }
    };
}

impl ToConst for Encoding {
    fn to_const(&self) -> Const {
        let plain = Const::Variant("Encoding", self.variant(), Vec::new());
        if self.needs_code_pages() {
            // A call is written as a tuple variant is.
            Const::Variant("Encoding", "required", vec![("", plain)])
        } else {
            plain
        }
    }
}

encodings! {
    Ascii "US-ASCII" Ascii, "ascii us iso646us ansix341968 ansix341986 iso646irv1991 isoir6 csascii 367";
    Latin1 "ISO-8859-1" Latin1, "latin1 l1 iso885911987 isoir100 csisolatin1 819";
    Utf8 "UTF-8" Utf8, "csutf8 1208 1209";
    Utf16Be "UTF-16BE" Utf16 { big_endian: true }, "utf16 csutf16 csutf16be 1200 1201 1204 1205 13488 17584";
    Utf16Le "UTF-16LE" Utf16 { big_endian: false }, "csutf16le 1202 1203";
    Utf32Be "UTF-32BE" Utf32 { big_endian: true }, "utf32 csutf32 csutf32be 1232 1233 1236 1237";
    Utf32Le "UTF-32LE" Utf32 { big_endian: false }, "csutf32le 1234 1235";
    Ucs2Be "ISO-10646-UCS-2" Ucs2 { big_endian: true }, "ucs2 ucs2be csunicode";
    Ucs2Le "UCS-2LE" Ucs2 { big_endian: false }, "";
    Ibm037 | Ibm037Swapped "IBM037" Ebcdic(code_pages::IBM037), "37 ebcdiccpus ebcdiccpca ebcdiccpwt ebcdiccpnl";
    Ibm273 | Ibm273Swapped "IBM273" Ebcdic(code_pages::IBM273), "273";
    Ibm277 | Ibm277Swapped "IBM277" Ebcdic(code_pages::IBM277), "277 ebcdiccpdk ebcdiccpno";
    Ibm278 | Ibm278Swapped "IBM278" Ebcdic(code_pages::IBM278), "278 ebcdiccpfi ebcdiccpse";
    Ibm280 | Ibm280Swapped "IBM280" Ebcdic(code_pages::IBM280), "280 ebcdiccpit";
    Ibm284 | Ibm284Swapped "IBM284" Ebcdic(code_pages::IBM284), "284 ebcdiccpes";
    Ibm285 | Ibm285Swapped "IBM285" Ebcdic(code_pages::IBM285), "285 ebcdiccpgb";
    Ibm290 | Ibm290Swapped "IBM290" Ebcdic(code_pages::IBM290), "290 ebcdicjpkana";
    Ibm297 | Ibm297Swapped "IBM297" Ebcdic(code_pages::IBM297), "297 ebcdiccpfr";
    Ibm420 | Ibm420Swapped "IBM420" Ebcdic(code_pages::IBM420), "420 ebcdiccpar1";
    Ibm424 | Ibm424Swapped "IBM424" Ebcdic(code_pages::IBM424), "424 ebcdiccphe";
    Ibm500 | Ibm500Swapped "IBM500" Ebcdic(code_pages::IBM500), "500 ebcdiccpbe ebcdiccpch";
    Ibm838 | Ibm838Swapped "IBM-Thai" Ebcdic(code_pages::IBM838), "838 csibmthai 9030";
    Ibm870 | Ibm870Swapped "IBM870" Ebcdic(code_pages::IBM870), "870 ebcdiccproece ebcdiccpyu";
    Ibm871 | Ibm871Swapped "IBM871" Ebcdic(code_pages::IBM871), "871 ebcdiccpis";
    Ibm875 | Ibm875Swapped "IBM875" Ebcdic(code_pages::IBM875), "875";
    Ibm924 | Ibm924Swapped "IBM00924" Ebcdic(code_pages::IBM924), "924 ebcdiclatin9euro";
    Ibm1025 | Ibm1025Swapped "IBM1025" Ebcdic(code_pages::IBM1025), "1025";
    Ibm1026 | Ibm1026Swapped "IBM1026" Ebcdic(code_pages::IBM1026), "1026";
    Ibm1047 | Ibm1047Swapped "IBM1047" Ebcdic(code_pages::IBM1047), "1047";
    Ibm1140 | Ibm1140Swapped "IBM01140" Ebcdic(code_pages::IBM1140), "1140 ebcdicus37euro";
    Ibm1141 | Ibm1141Swapped "IBM01141" Ebcdic(code_pages::IBM1141), "1141 ebcdicde273euro";
    Ibm1142 | Ibm1142Swapped "IBM01142" Ebcdic(code_pages::IBM1142), "1142 ebcdicdk277euro ebcdicno277euro";
    Ibm1143 | Ibm1143Swapped "IBM01143" Ebcdic(code_pages::IBM1143), "1143 ebcdicfi278euro ebcdicse278euro";
    Ibm1144 | Ibm1144Swapped "IBM01144" Ebcdic(code_pages::IBM1144), "1144 ebcdicit280euro";
    Ibm1145 | Ibm1145Swapped "IBM01145" Ebcdic(code_pages::IBM1145), "1145 ebcdices284euro";
    Ibm1146 | Ibm1146Swapped "IBM01146" Ebcdic(code_pages::IBM1146), "1146 ebcdicgb285euro";
    Ibm1147 | Ibm1147Swapped "IBM01147" Ebcdic(code_pages::IBM1147), "1147 ebcdicfr297euro";
    Ibm1148 | Ibm1148Swapped "IBM01148" Ebcdic(code_pages::IBM1148), "1148 ebcdicinternational500euro";
    Ibm1149 | Ibm1149Swapped "IBM01149" Ebcdic(code_pages::IBM1149), "1149 ebcdicis871euro";
    Ibm1153 | Ibm1153Swapped "IBM1153" Ebcdic(code_pages::IBM1153), "1153";
    Ibm930 | Ibm930Swapped "IBM930" MultiByte(ShiftedEbcdic), "5026";
    Ibm933 | Ibm933Swapped "IBM933" MultiByte(ShiftedEbcdic), "";
    Ibm935 | Ibm935Swapped "IBM935" MultiByte(ShiftedEbcdic), "";
    Ibm937 | Ibm937Swapped "IBM937" MultiByte(ShiftedEbcdic), "";
    Ibm939 | Ibm939Swapped "IBM939" MultiByte(ShiftedEbcdic), "5035 931";
    Ibm1388 | Ibm1388Swapped "IBM1388" MultiByte(ShiftedEbcdic), "9580";
    Ibm1390 | Ibm1390Swapped "IBM1390" MultiByte(ShiftedEbcdic), "";
    Ibm1399 | Ibm1399Swapped "IBM1399" MultiByte(ShiftedEbcdic), "";
    Ibm437 "IBM437" Extended(code_pages::IBM437), "437 cspc8codepage437";
    Ibm813 "IBM813" Extended(code_pages::IBM813), "";
    Ibm850 "IBM850" Extended(code_pages::IBM850), "850 cspc850multilingual";
    Ibm852 "IBM852" Extended(code_pages::IBM852), "cspcp852";
    Ibm858 "IBM00858" Extended(code_pages::IBM858), "pcmultilingual850euro";
    Ibm866 "IBM866" Extended(code_pages::IBM866), "";
    Ibm874 "IBM874" Extended(code_pages::IBM874), "";
    Ibm916 "IBM916" Extended(code_pages::IBM916), "";
    Ibm1162 "IBM1162" Extended(code_pages::IBM1162), "";
    Ibm5351 "IBM5351" Extended(code_pages::IBM5351), "";
    Ibm5352 "IBM5352" Extended(code_pages::IBM5352), "";
    Ibm5353 "IBM5353" Extended(code_pages::IBM5353), "";
    Iso8859Part2 "ISO-8859-2" Extended(code_pages::ISO_8859_2), "latin2 l2 iso885921987 isoir101 csisolatin2 912";
    Iso8859Part3 "ISO-8859-3" Extended(code_pages::ISO_8859_3), "latin3 l3 iso885931988 isoir109 csisolatin3 913";
    Iso8859Part4 "ISO-8859-4" Extended(code_pages::ISO_8859_4), "latin4 l4 iso885941988 isoir110 csisolatin4 914";
    Iso8859Part5 "ISO-8859-5" Extended(code_pages::ISO_8859_5), "cyrillic iso885951988 isoir144 csisolatincyrillic 915";
    Iso8859Part6 "ISO-8859-6" Extended(code_pages::ISO_8859_6), "arabic iso885961987 isoir127 ecma114 asmo708 csisolatinarabic 1089";
    Iso8859Part7 "ISO-8859-7" Extended(code_pages::ISO_8859_7), "greek greek8 iso885971987 isoir126 elot928 ecma118 csisolatingreek 9005";
    Iso8859Part8 "ISO-8859-8" Extended(code_pages::ISO_8859_8), "hebrew iso88598i iso885981988 isoir138 csisolatinhebrew 5012";
    Iso8859Part9 "ISO-8859-9" Extended(code_pages::ISO_8859_9), "latin5 l5 iso885991989 isoir148 csisolatin5 920";
    Iso8859Part10 "ISO-8859-10" Extended(code_pages::ISO_8859_10), "latin6 l6 iso8859101992 isoir157 csisolatin6 919";
    Iso8859Part11 "ISO-8859-11" Extended(code_pages::ISO_8859_11), "";
    Iso8859Part13 "ISO-8859-13" Extended(code_pages::ISO_8859_13), "csiso885913 921";
    Iso8859Part14 "ISO-8859-14" Extended(code_pages::ISO_8859_14), "latin8 l8 iso8859141998 isoir199 isoceltic csiso885914";
    Iso8859Part15 "ISO-8859-15" Extended(code_pages::ISO_8859_15), "latin9 csiso885915 923";
    Iso8859Part16 "ISO-8859-16" Extended(code_pages::ISO_8859_16), "latin10 l10 iso8859162001 isoir226 csiso885916";
    Tis620 "TIS-620" Extended(code_pages::TIS_620), "cstis620";
    Koi8R "KOI8-R" Extended(code_pages::KOI8_R), "cskoi8r 878";
    Koi8U "KOI8-U" Extended(code_pages::KOI8_U), "cskoi8u 1168";
    Macintosh "macintosh" Extended(code_pages::MACINTOSH), "mac macroman csmacintosh 1275";
    MacCyrillic "x-mac-cyrillic" Extended(code_pages::MAC_CYRILLIC), "1283";
    Windows874 "windows-874" Extended(code_pages::WINDOWS_874), "cswindows874 ms874";
    Windows1250 "windows-1250" Extended(code_pages::WINDOWS_1250), "cswindows1250 1250 5346";
    Windows1251 "windows-1251" Extended(code_pages::WINDOWS_1251), "cswindows1251 1251 5347";
    Windows1252 "windows-1252" Extended(code_pages::WINDOWS_1252), "cswindows1252 1252 5348";
    Windows1253 "windows-1253" Extended(code_pages::WINDOWS_1253), "cswindows1253 1253 5349";
    Windows1254 "windows-1254" Extended(code_pages::WINDOWS_1254), "cswindows1254 1254 5350";
    Windows1255 "windows-1255" Extended(code_pages::WINDOWS_1255), "cswindows1255 1255 9447";
    Windows1256 "windows-1256" Extended(code_pages::WINDOWS_1256), "cswindows1256 1256 9448";
    Windows1257 "windows-1257" Extended(code_pages::WINDOWS_1257), "cswindows1257 1257 9449";
    Windows1258 "windows-1258" Extended(code_pages::WINDOWS_1258), "cswindows1258 1258 5354";
    Big5 "Big5" MultiByte(DoubleByte), "csbig5";
    Big5Hkscs "Big5-HKSCS" MultiByte(DoubleByte), "csbig5hkscs";
    Ibm950 "IBM950" MultiByte(DoubleByte), "";
    Ibm1373 "IBM1373" MultiByte(DoubleByte), "";
    EucJp "EUC-JP" MultiByte(JapaneseEuc), "cseucpkdfmtjapanese";
    Ibm954 "IBM954" MultiByte(JapaneseEuc), "";
    Ibm33722 "IBM33722" MultiByte(JapaneseEuc), "5050";
    EucKr "EUC-KR" MultiByte(Euc), "cseuckr ksc56011987 ksc5601 korean";
    Ibm970 "IBM970" MultiByte(Euc), "";
    Windows949 "windows-949" MultiByte(DoubleByte), "ms949";
    Ibm1363 "IBM1363" MultiByte(DoubleByte), "";
    Gb2312 "GB2312" MultiByte(Euc), "csgb2312 euccn";
    Ibm1383 "IBM1383" MultiByte(Euc), "";
    Gbk "GBK" MultiByte(DoubleByte), "csgbk";
    Windows936 "windows-936" MultiByte(DoubleByte), "ms936 936";
    Ibm1386 "IBM1386" MultiByte(DoubleByte), "";
    Gb18030 "GB18030" MultiByte(Layout::Gb18030), "csgb18030 1392 5488";
    ShiftJis "Shift_JIS" MultiByte(Layout::ShiftJis), "sjis mskanji csshiftjis";
    Windows31j "windows-31j" MultiByte(Layout::ShiftJis), "cswindows31j windows932 ms932 cp932";
    Ibm932 "IBM932" MultiByte(Layout::ShiftJis), "942";
    Ibm943 "IBM943" MultiByte(Layout::ShiftJis), "";
    Iso2022Jp "ISO-2022-JP" MultiByte(Layout::Iso2022Jp { has_jis_x_0212: false }), "csiso2022jp";
    Iso2022Jp1 "ISO-2022-JP-1" MultiByte(Layout::Iso2022Jp { has_jis_x_0212: true }), "5054";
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
    Dfi311 "X-DFDL-6-BIT-DFI-311-DUI-002" Packed(&packed::DFI_311), "";
    Dfi336 "X-DFDL-3-BIT-DFI-336-DUI-001" Packed(&packed::DFI_336), "";
    Dfi746Narrow "X-DFDL-3-BIT-DFI-746-DUI-002" Packed(&packed::DFI_746_NARROW), "";
    Dfi746Wide "X-DFDL-4-BIT-DFI-746-DUI-002" Packed(&packed::DFI_746_WIDE), "";
    Dfi747 "X-DFDL-3-BIT-DFI-747-DUI-001" Packed(&packed::DFI_747), "";
    Dfi769 "X-DFDL-5-BIT-DFI-769-DUI-002" Packed(&packed::DFI_769), "";
    Dfi1661 "X-DFDL-5-BIT-DFI-1661-DUI-001" Packed(&packed::DFI_1661), "";
}
