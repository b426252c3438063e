package dev.switchback.format.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.google.errorprone.annotations.FormatMethod;
import dev.switchback.format.common.Refusals;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DecimalMark;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The lines of a text, with any line ends and a bounded length, and faults that name the line. */
public final class LineReader {
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int end;
  private boolean afterReturn;
  private long number;

  LineReader(Reader reader) {
    this.reader = reader;
  }

  /** The number of the latest line, from 1. */
  public long number() {
    return number;
  }

  public @Nullable String next() throws IOException {
    line.setLength(0);
    while (position < end || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int from = position;
      while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      line.append(buffer, from, position - from);
      if (line.length() > TextFile.LONGEST_LINE) {
        throw tooLong(number + 1);
      }
      if (position < end) {
        afterReturn = buffer[position++] == '\r';
        number++;
        return line.toString();
      }
    }
    if (line.isEmpty()) {
      return null;
    }
    number++;
    return line.toString();
  }

  /** The words of the next line that has any before the comment sign; none at the end. */
  public List<String> nextWords(char comment) throws IOException {
    for (String text = next(); text != null; text = next()) {
      int cut = text.indexOf(comment);
      List<String> words = words(cut < 0 ? text : text.substring(0, cut));
      if (!words.isEmpty() && !isFence(words.get(0))) {
        return words;
      }
    }
    return List.of();
  }

  private boolean fill() throws IOException {
    position = 0;
    end = Math.max(0, reader.read(buffer));
    return end > 0;
  }

  public static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    int from = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || isSpace(text.charAt(i))) {
        if (i > from) {
          words.add(text.substring(from, i));
        }
        from = i + 1;
      }
    }
    return words;
  }

  /** Spaces, control characters, and the invisible ones that copying and joining files leave. */
  public static boolean isSpace(char c) {
    return c <= ' '
        || (c >= '\u00A0' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  /** Whether the line opens or closes a block of Markdown that the file was copied from. */
  public static boolean isFence(String line) {
    return line.startsWith("```");
  }

  /** A finite number with a decimal point. Fortran's 1.5D+02 counts. */
  public double finite(String word) {
    char[] chars = word.replace('D', 'e').replace('d', 'e').replace('−', '-').toCharArray();
    double value =
        DecimalMark.of(chars, 0, chars.length) == null || word.indexOf(',') >= 0
            ? Double.NaN
            : JavaDoubleParser.parseDouble(chars);
    if (!Double.isFinite(value)) {
      throw fault(
          "%s is not a finite number. Write one such as -1.5 or 2e-3.", Spelling.quote(word));
    }
    return value;
  }

  /** A whole number that is not negative. */
  public long whole(String word) {
    long value = word.isEmpty() || word.length() > 18 ? -1 : 0;
    for (int i = 0; i < word.length() && value >= 0; i++) {
      char c = word.charAt(i);
      value = c >= '0' && c <= '9' ? 10 * value + (c - '0') : -1;
    }
    if (value < 0) {
      throw fault("%s must be a whole number from 0, of at most 18 digits.", Spelling.quote(word));
    }
    return value;
  }

  @FormatMethod
  public ProblemException fault(String format, Object... values) {
    return Refusals.invalid("Line %d: %s", number, String.format(Locale.ROOT, format, values));
  }

  public static ProblemException tooLong(long line) {
    return Refusals.tooLarge(
        "Line %d runs past the limit of %,d characters. Close any open quote, and send the file with curl --data-binary: curl -d removes line ends.",
        line, TextFile.LONGEST_LINE);
  }
}
