package dev.switchback.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.format.common.SpooledInput;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Text that is not Unicode. Western text shows itself by lone accents among plain letters. Other
 * code pages cannot be told apart from a few names, so the user is shown the readings and asked.
 */
final class CodePages {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final List<String> OFFERED =
      List.of("windows-1252", "windows-1250", "windows-1251", "GBK", "Shift_JIS", "EUC-KR", "Big5");
  private static final Pattern FOREIGN = Pattern.compile("[^\\x00-\\x7F]+");
  private static final Pattern ACCENTS =
      Pattern.compile("[’“”«»¿¡]?[À-ÖØ-öø-ÿŠšŽžŒœŸ]{1,3}[’“”«»®™\u00A0]?");
  private static final Pattern SIGNS =
      Pattern.compile("[\u00A0€£¥¢°µ²³¼½¾§±×÷·•‰©®™ºª«»¿¡‘’“”„–—…´]{1,3}");
  private static final String INSIDE_WORDS = "\u00A0’´–—·×°µ";
  private static final int SHOWN_BYTES = 16;

  private CodePages() {}

  static Charset guess(SpooledInput spool) throws IOException {
    LineReader lines = new LineReader(new InputStreamReader(spool.from(0), ISO_8859_1));
    for (String raw = lines.next(); raw != null; raw = lines.next()) {
      byte[] bytes = raw.getBytes(ISO_8859_1);
      String line = new String(bytes, WESTERN);
      Matcher run = FOREIGN.matcher(line);
      while (run.find()) {
        if (!western(line, run.start(), run.end())) {
          throw unknown(lines, bytes, run.start());
        }
      }
    }
    return WESTERN;
  }

  private static boolean western(String line, int from, int to) {
    String run = line.substring(from, to);
    boolean afterLetter = from > 0 && Character.isLetter(line.charAt(from - 1));
    boolean beforeLetter = to < line.length() && Character.isLetter(line.charAt(to));
    if (ACCENTS.matcher(run).matches()) {
      return run.length() == 1 || afterLetter || beforeLetter;
    }
    return SIGNS.matcher(run).matches()
        && !(afterLetter && beforeLetter && INSIDE_WORDS.indexOf(run.charAt(0)) < 0);
  }

  private static RuntimeException unknown(LineReader lines, byte[] line, int from) {
    if (new String(line, UTF_8).indexOf('\uFFFD') < 0) {
      return lines.fault(
          "it is UTF-8, and other lines are not, so the file mixes encodings. Save it again as UTF-8, or give 'encoding'.");
    }
    int length = Math.min(SHOWN_BYTES, line.length - from);
    String readings =
        OFFERED.stream()
            .filter(Charset::isSupported)
            .map(
                name ->
                    Spelling.quote(new String(line, from, length, Charset.forName(name)))
                        + " in "
                        + name)
            .collect(Collectors.joining(", "));
    return lines.fault(
        "the text is not UTF-8, and the file does not say which code page it uses. It reads %s. Give 'encoding', as in encoding=windows-1251, or save the file as UTF-8.",
        readings);
  }
}
