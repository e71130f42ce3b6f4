// Writes matches.tsv, which the tests of src/regex read: `java Matches.java 600 > matches.tsv`.
//
// Each line has a seeded pattern, then texts, each followed by the number of characters that Java
// matches at its start, or by `-`. In a text, `n` stands for LF and `r` for CR.

import java.io.PrintStream;
import java.util.Random;
import java.util.regex.*;

public class Matches {
    static final Random random = new Random(1);
    static final String[] SIMPLE = {"a", "a", "b", "b", ",", "[ab]", "[^a]", ".", "\\d", ""};
    static final String[] SETS = {
        "é", "É", "k", "i", "İ", "ß", "ſ", "\\w", "\\W", "\\s", "\\S", "\\h", "\\v", "\\R", "\\n", "\\r",
        "[a-z]", "[A-Z]", "[^A-Z]", "[a-z&&[^b]]", "[^a[b]]", "[\\w&&\\D]", "\\p{Lu}", "\\P{Ll}", "\\p{Lower}",
        "\\p{Alpha}", "\\p{Punct}", "\\p{Graph}", "\\p{Print}", "\\p{Blank}", "\\p{XDigit}", "\\p{ASCII}",
        "\\p{IsLatin}", "\\p{InBasicLatin}", "\\p{InEmoticons}", "\\p{javaWhitespace}", "\\x{1F600}", "\\Qa,\\E",
    };
    static final String[] ANCHORS = {"^", "$", "\\b", "\\B", "\\z", "\\Z", "\\A", "(?m:^)", "(?m:$)"};
    static final String[] COUNTS = {"*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"};
    static final String[] LETTERS = {"a", "a", "a", "b", "b", ",", "1"};
    static final String[] OTHERS = {
        "A", "B", "é", "É", "\u212a", "k", "I", "ı", "İ", "S", "ß", "ẞ", " ", "\u00a0", "n", "r", "rn", "_", "$", "٣", "😀",
    };

    static String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    // A pattern that is `regular` has only what an automaton can match.
    static String pattern(int depth, boolean regular, boolean wide) {
        if (depth == 0) return pick(wide && random.nextBoolean() ? SETS : SIMPLE);
        String one = pattern(depth - 1, regular, wide), other = pattern(random.nextInt(depth), regular, wide);
        String count = pick(COUNTS) + (regular ? pick("", "", "?") : pick("", "", "?", "+"));
        switch (random.nextInt(regular ? 8 : 13)) {
            case 0: return one + other;
            case 1: return other + one;
            case 2: return "(?:" + one + "|" + other + ")";
            case 3: return "(?:" + other + "|" + one + ")";
            case 4: case 5: return "(?:" + one + ")" + count;
            case 6: return pick(wide ? SETS : new String[] {"a", "[ab]", "[^a]", "."}) + count + one;
            case 7: return wide ? pick("(?i:", "(?s:") + one + ")" : one + other;
            case 8: return other + pick("(?=", "(?!", "(?>") + one + ")";
            case 9: return one + pick("(?<=", "(?<!") + pick(SIMPLE) + pick("", "a?", "|b,", "[ab]{1,2}") + ")";
            case 10: return one + pick(ANCHORS) + other;
            case 11: return pick("(?=", "(?!", "(?>") + other + ")" + one;
            default: return "(" + other + ")" + one + "\\1";
        }
    }

    public static void main(String[] arguments) throws Exception {
        PrintStream out = new PrintStream(System.out, false, "UTF-8");
        for (int left = Integer.parseInt(arguments[0]); left > 0; ) {
            boolean wide = random.nextInt(3) == 0;
            String pattern = pattern(1 + random.nextInt(wide ? 2 : 4), random.nextBoolean(), wide);
            Pattern compiled;
            try {
                compiled = Pattern.compile(pattern, Pattern.UNICODE_CHARACTER_CLASS);
            } catch (PatternSyntaxException refused) {
                continue;
            }
            StringBuilder line = new StringBuilder(pattern);
            for (int texts = 0; texts < 6; texts++) {
                String text = "";
                for (int length = random.nextInt(7); length > 0; length--) {
                    text += pick(wide && random.nextInt(3) > 0 ? OTHERS : LETTERS);
                }
                String data = text.replace('n', '\n').replace('r', '\r');
                Matcher matcher = compiled.matcher(data);
                line.append("\t" + text + "\t" + (matcher.lookingAt() ? data.codePointCount(0, matcher.end()) : "-"));
            }
            out.println(line);
            left--;
        }
        out.flush();
    }
}
