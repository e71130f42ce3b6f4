// Writes the encodings' tables from the JDK's charsets and from ICU's `uconv`.
//
//     cd dfdl-model && java -Dfile.encoding=UTF-8 tools/Tables.java && git diff --stat
//
// It also writes a digest of what the source does with every code and character. The tests compare
// each multi-byte encoding with its digest.

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.nio.*;
import java.nio.charset.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class Tables {
    static final Path OUT = Path.of("src/encoding");
    static final HexFormat HEX = HexFormat.of();

    static final String EBCDIC = "037 273 277 278 280 284 285 290 297 420 424 500 838 870 871 875 "
        + "1025 1026 1047 1140 1141 1142 1143 1144 1145 1146 1147 1148 1149 1153";

    // ICU exchanges the controls 1A, 1C and 7F in the PC code pages, so those are the JDK's.
    static final String EXTENDED = """
        IBM437 jdk:IBM437, IBM850 jdk:IBM850, IBM852 jdk:IBM852, IBM858 jdk:IBM00858, IBM866 jdk:IBM866,
        IBM813 ibm-813, IBM874 jdk:x-IBM874, IBM916 ibm-916, IBM1162 ibm-1162,
        IBM5351 ibm-5351, IBM5352 ibm-5352, IBM5353 ibm-5353,
        ISO_8859_2 jdk:ISO-8859-2, ISO_8859_3 jdk:ISO-8859-3, ISO_8859_4 jdk:ISO-8859-4,
        ISO_8859_5 jdk:ISO-8859-5, ISO_8859_6 jdk:ISO-8859-6, ISO_8859_7 jdk:ISO-8859-7,
        ISO_8859_8 jdk:ISO-8859-8, ISO_8859_9 jdk:ISO-8859-9, ISO_8859_10 ISO-8859-10,
        ISO_8859_11 jdk:x-iso-8859-11, ISO_8859_13 jdk:ISO-8859-13, ISO_8859_14 ISO-8859-14,
        ISO_8859_15 jdk:ISO-8859-15, ISO_8859_16 jdk:ISO-8859-16, TIS_620 jdk:TIS-620,
        KOI8_R jdk:KOI8-R, KOI8_U jdk:KOI8-U, MACINTOSH macintosh, MAC_CYRILLIC x-mac-cyrillic,
        WINDOWS_874 jdk:x-windows-874, WINDOWS_1250 jdk:cp1250, WINDOWS_1251 jdk:cp1251,
        WINDOWS_1252 jdk:cp1252, WINDOWS_1253 jdk:cp1253, WINDOWS_1254 jdk:cp1254, WINDOWS_1255 ibm-9447,
        WINDOWS_1256 jdk:cp1256, WINDOWS_1257 jdk:cp1257, WINDOWS_1258 jdk:cp1258""";

    // The name, the source, and any earlier table that the file gives the differences from.
    static final String MULTI_BYTE = """
        Big5 jdk:Big5, Big5-HKSCS jdk:Big5-HKSCS Big5, IBM950 ibm-950 Big5, IBM1373 ibm-1373 Big5,
        EUC-JP jdk:EUC-JP, IBM954 ibm-954 EUC-JP, IBM33722 ibm-33722 IBM954,
        EUC-KR jdk:EUC-KR, IBM970 ibm-970 EUC-KR, windows-949 jdk:x-windows-949 EUC-KR,
        IBM1363 ibm-1363 windows-949, GB2312 jdk:GB2312, IBM1383 ibm-1383 GB2312, GBK jdk:GBK GB2312,
        windows-936 jdk:x-mswin-936 GBK, IBM1386 ibm-1386 GBK, GB18030 jdk:GB18030 GBK,
        Shift_JIS jdk:Shift_JIS, windows-31j jdk:windows-31j Shift_JIS, IBM943 ibm-943 windows-31j,
        IBM932 ibm-932 IBM943, ISO-2022-JP jdk:ISO-2022-JP,
        IBM930 ibm-930, IBM939 ibm-939 IBM930, IBM1390 ibm-1390 IBM930, IBM1399 ibm-1399 IBM1390,
        IBM933 ibm-933, IBM935 ibm-935, IBM1388 ibm-1388 IBM935, IBM937 ibm-937""";
    static final List<String> SHIFTED =
        List.of("IBM930 IBM933 IBM935 IBM937 IBM939 IBM1388 IBM1390 IBM1399".split(" "));

    public static void main(String[] arguments) throws Exception {
        singleByte();
        var known = new HashMap<String, Map<Integer, String>>();
        var digests = new StringBuilder();
        for (String[] row : rows(MULTI_BYTE)) {
            var codes = codes(row[0], row[1]);
            var texts = read(row[1], codes);
            known.put(row[0], texts);
            var written = write(row[1], texts.values());
            digests.append("%s %016x\n".formatted(row[0], digest(codes, texts, written)));
            // ISO-2022-JP has the table of EUC-JP.
            if (row[0].equals("ISO-2022-JP")) continue;
            String base = row.length > 2 ? "base " + row[2] + "\n" : "";
            String lines = base + runs(texts, row.length > 2 ? known.get(row[2]) : Map.of())
                + exceptions(codes, texts, written);
            Files.writeString(OUT.resolve("multi_byte/tables/" + row[0] + ".txt"), lines);
        }
        Files.writeString(OUT.resolve("multi_byte/digests.txt"), digests);
    }

    static List<String[]> rows(String list) {
        return Stream.of(list.split(",\\s+")).map(row -> row.split(" ")).toList();
    }

    static void singleByte() throws Exception {
        var out = new StringBuilder("""
            //! The characters of the single-byte code pages, with U+FFFD for a byte that has none.
            //!
            //! `tools/Tables.java` writes this file. An EBCDIC page is bytes 40 to FF, after the
            //! controls that all share, and any other page is bytes 80 to FF, after ASCII.
            """);
        String controls = page("ibm-37").substring(0, 64);
        out.append(constant("EBCDIC_CONTROLS", controls, ""));
        for (String number : EBCDIC.split(" "))
            out.append(constant("IBM" + number, page("ibm-" + Integer.parseInt(number)), controls));
        // Neither source has 924. It is 1047 with the characters of ISO-8859-15, and three moved,
        // which agrees with the table in IBM's JTOpen.
        String latin9 = page("ibm-1047").chars().mapToObj(c -> {
            int at = "¤¦¨´¸¼½¾¢¬Ý".indexOf(c);
            return Character.toString(at < 0 ? c : "€ŠšŽžŒœŸÝ¢¬".charAt(at));
        }).collect(Collectors.joining());
        out.append(constant("IBM924", latin9, controls));
        String ascii = page("jdk:US-ASCII").substring(0, 128);
        for (String[] row : rows(EXTENDED)) {
            char[] page = page(row[1]).toCharArray();
            // Windows and ICU read an unassigned byte below A0 as the control of that number.
            for (char code = 0x80; code < 0xa0 && row[0].startsWith("WINDOWS"); code++)
                if (page[code] == '\ufffd') page[code] = code;
            out.append(constant(row[0], ascii + new String(page, 128, 128), ascii));
        }
        out.append(readOnly("IBM838", "ibm-838")).append(readOnly("IBM874", "jdk:x-IBM874"));
        Files.writeString(OUT.resolve("code_pages.rs"), out);
    }

    /** The bytes whose characters are written as other bytes. */
    static String readOnly(String name, String source) throws Exception {
        var texts = read(source, singleCodes());
        var written = write(source, texts.values());
        return texts.keySet().stream().filter(code -> Integer.parseInt(written.get(texts.get(code)), 16) != code)
            .map("0x%02x"::formatted)
            .collect(Collectors.joining(", ", "\npub(super) const " + name + "_READ_ONLY: &[u8] = &[", "];\n"));
    }

    static String page(String source) throws Exception {
        var texts = read(source, singleCodes());
        if (new HashSet<>(texts.values()).size() < texts.size() && !source.matches("ibm-838|jdk:x-IBM874"))
            throw new Error(source + " repeats a character");
        return IntStream.range(0, 256).mapToObj(code -> texts.getOrDefault(code, "\ufffd")).collect(Collectors.joining());
    }

    static String constant(String name, String page, String start) {
        if (!page.startsWith(start)) throw new Error(name + " has other controls");
        var out = new StringBuilder("\npub(super) const " + name + ": &str = \"");
        for (int at = start.length(), column = 99; at < page.length(); at++) {
            char c = page.charAt(at);
            String text = c == '"' || c == '\\' ? "\\" + c : isLegible(c) ? "" + c : "\\u{%x}".formatted((int) c);
            if ((column += text.length()) > 92) {
                out.append("\\\n    ");
                column = text.length();
            }
            out.append(text);
        }
        return out + "\";\n";
    }

    /** Whether an editor shows the character, in its place. */
    static boolean isLegible(int c) {
        int direction = Character.getDirectionality(c);
        return !Character.toString(c).matches("[\\p{C}\\p{Z}\\p{M}]")
            && direction != Character.DIRECTIONALITY_RIGHT_TO_LEFT
            && direction != Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC;
    }

    static TreeMap<Integer, byte[]> singleCodes() {
        var codes = new TreeMap<Integer, byte[]>();
        for (int code = 0; code < 256; code++) codes.put(code, bytes(code));
        return codes;
    }

    /** All bytes that may be one character, by the numbers that `multi_byte/table.rs` gives them. */
    static TreeMap<Integer, byte[]> codes(String name, String source) throws Exception {
        var codes = singleCodes();
        if (SHIFTED.contains(name)) codes.keySet().removeAll(List.of(0x0e, 0x0f));
        var singles = read(source, codes);
        for (int code = 0x2100; code < 0x10000; code++) {
            int lead = code >> 8, trail = code & 255;
            if (name.equals("ISO-2022-JP")) {
                if (lead < 0x7f && trail > 0x20 && trail < 0x7f)
                    codes.put(code, bytes(0x1b, '$', 'B', lead, trail, 0x1b, '(', 'B'));
            } else if (SHIFTED.contains(name)) {
                if (code == 0x4040 || Math.min(lead, trail) > 0x40 && Math.max(lead, trail) < 0xff)
                    codes.put(code, bytes(0x0e, lead, trail, 0x0f));
            } else if (lead > 0x80 && trail >= 0x40) {
                if (!singles.containsKey(lead)) codes.put(code, bytes(lead, trail));
                if (name.matches("EUC-JP|IBM954|IBM33722") && lead > 0xa0 && trail > 0xa0)
                    codes.put(0x10000 + code, bytes(0x8f, lead, trail));
            }
        }
        for (int n = 0; name.equals("GB18030") && n < 39420; n++)
            codes.put(0x10000 + n, bytes(0x81 + n / 12600, 0x30 + n / 1260 % 10, 0x81 + n / 10 % 126, 0x30 + n % 10));
        return codes;
    }

    static byte[] bytes(int... values) {
        byte[] bytes = new byte[values.length];
        for (int at = 0; at < values.length; at++) bytes[at] = (byte) values[at];
        return bytes;
    }

    /** The text of each code that has one. */
    static TreeMap<Integer, String> read(String source, TreeMap<Integer, byte[]> codes) throws Exception {
        var texts = new TreeMap<>(Map.of(0, "\0"));
        var rest = codes.tailMap(1);
        var results = convert(source, true, rest.values()).iterator();
        for (int code : rest.keySet()) {
            String text = new String(results.next(), UTF_8);
            // Two characters are one code only if the second combines with the first.
            if (text.matches("(?s).[\u0300\u0301\u309a\u02e5\u02e9]?")) texts.put(code, text);
        }
        return texts;
    }

    /** The bytes, in hex, of each of the texts and of each character of the basic plane that has some. */
    static TreeMap<String, String> write(String source, Collection<String> read) throws Exception {
        var texts = new TreeSet<>(read);
        for (int c = 1; c < 0x10000; c++) if (!Character.isSurrogate((char) c)) texts.add(Character.toString(c));
        texts.remove("\0");
        var results = convert(source, false, texts.stream().map(text -> text.getBytes(UTF_8)).toList()).iterator();
        var written = new TreeMap<>(Map.of("\0", "00"));
        for (String text : texts) {
            byte[] bytes = results.next();
            if (bytes.length > 0) written.put(text, HEX.formatHex(bytes));
        }
        return written;
    }

    /** Converts each piece to or from UTF-8. One that cannot be converted gives no single character. */
    static List<byte[]> convert(String source, boolean reading, Collection<byte[]> pieces) throws Exception {
        var results = new ArrayList<byte[]>();
        if (source.startsWith("jdk:")) {
            var charset = Charset.forName(source.substring(4));
            var encoder = charset.newEncoder();
            for (byte[] piece : pieces) {
                String text = new String(piece, reading ? charset : UTF_8);
                boolean fails = reading ? text.contains("\ufffd") && !Arrays.equals(text.getBytes(charset), piece)
                    : !encoder.canEncode(text);
                results.add(fails ? new byte[0] : text.getBytes(reading ? UTF_8 : charset));
            }
            return results;
        }
        Path file = Files.createTempFile("tables", null);
        try (var out = new BufferedOutputStream(Files.newOutputStream(file))) {
            for (byte[] piece : pieces) {
                out.write(piece);
                out.write(0);
            }
        }
        byte[] all = new ProcessBuilder("uconv", "-f", reading ? source : "UTF-8", "-t", reading ? "UTF-8" : source,
            "--from-callback", "escape", "--to-callback", "skip", "--no-fallback", file.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT).start().getInputStream().readAllBytes();
        Files.delete(file);
        for (int start = 0, at = 0; at < all.length; at++) {
            if (all[at] != 0) continue;
            results.add(Arrays.copyOfRange(all, start, at));
            start = at + 1;
        }
        if (results.size() != pieces.size()) throw new Error(source + " lost a separator");
        return results;
    }

    /** The lines that turn `base` into `texts`. */
    static String runs(TreeMap<Integer, String> texts, Map<Integer, String> base) {
        int[] changed = new int[0x20010];
        var out = new StringBuilder();
        for (int code = 0; code < changed.length; code++) {
            String text = texts.get(code);
            boolean isPair = text != null && text.codePointCount(0, text.length()) > 1;
            if (Objects.equals(text, base.get(code))) changed[code] = SAME;
            else changed[code] = text == null || isPair ? REMOVED : text.codePointAt(0);
        }
        for (int code = 0, count; code < changed.length; code += count) {
            count = span(changed, code);
            if (changed[code] == REMOVED) out.append("none %x %x\n".formatted(code, count));
            else if (changed[code] == SAME) continue;
            else if (isRange(changed, code)) out.append("range %x %x %x\n".formatted(code, count, changed[code]));
            else {
                for (count = 1; changed[code + count] >= 0 && !isRange(changed, code + count); ) count++;
                out.append("text %x %s\n".formatted(code, new String(changed, code, count)));
            }
        }
        texts.forEach((code, text) -> {
            int[] pair = text.codePoints().toArray();
            if (pair.length > 1 && !text.equals(base.get(code))) out.append("pair %x %x %x\n".formatted(code, pair[0], pair[1]));
        });
        return out.toString();
    }

    static final int SAME = -1, REMOVED = -2;

    /** How many codes from this one are treated alike, or have consecutive characters. */
    static int span(int[] changed, int code) {
        int count = 1, step = changed[code] < 0 ? 0 : 1;
        while (code + count < changed.length && changed[code + count] == changed[code] + count * step) count++;
        return count;
    }

    static boolean isRange(int[] changed, int code) {
        return span(changed, code) >= 10 || !isLegible(changed[code]);
    }

    /** The characters that are not written as the first code that reads as them. */
    static String exceptions(TreeMap<Integer, byte[]> codes, TreeMap<Integer, String> texts, TreeMap<String, String> written) {
        var numbers = new HashMap<String, Integer>();
        var first = new HashMap<String, Integer>();
        texts.forEach((code, text) -> {
            numbers.put(HEX.formatHex(codes.get(code)), code);
            first.putIfAbsent(text, code);
        });
        var out = new StringBuilder();
        written.forEach((text, hex) -> {
            Integer code = numbers.get(hex);
            if (code == null || code.equals(first.get(text))) return;
            if (text.equals(texts.get(code))) out.append("prefer %x\n".formatted(code));
            else if (!first.containsKey(text) && !text.matches("\\p{Co}"))
                out.append("nearest %x %x\n".formatted(code, text.codePointAt(0)));
        });
        return out.toString();
    }

    /** Covers each code, its text, and the bytes that the text is written back as. */
    static long digest(TreeMap<Integer, byte[]> codes, TreeMap<Integer, String> texts, TreeMap<String, String> written) {
        var own = new HashMap<String, List<String>>();
        texts.forEach((code, text) -> own.computeIfAbsent(text, key -> new ArrayList<>()).add(HEX.formatHex(codes.get(code))));
        long sum = 0;
        for (var entry : texts.entrySet()) {
            String text = entry.getValue(), back = written.get(text);
            // Where the source does not write back what it reads, the first code is written.
            if (!own.get(text).contains(back)) back = own.get(text).get(0);
            long hash = 0xcbf29ce484222325L;
            for (byte[] part : List.of(codes.get(entry.getKey()), text.getBytes(UTF_8), HEX.parseHex(back)))
                for (byte b : part) hash = (hash ^ (b & 255)) * 0x100000001b3L;
            sum += hash;
        }
        return sum;
    }
}
