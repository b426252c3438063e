package dev.switchback.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.format.common.SpooledInput;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * A file as characters.
 *
 * @param guessed whether the encoding is a code page that nothing in the file names
 */
public record TextFile(SpooledInput spool, Charset encoding, boolean guessed) {
  /** The most characters in a line. */
  public static final int LONGEST_LINE = 1 << 22;

  private static final int PROBE_BYTES = 4096;

  /** Work on a text. It is begun again if the text proves to have another encoding. */
  public interface Reading<T> {
    T read(TextFile text) throws IOException;
  }

  public static <T> T read(SpooledInput spool, @Nullable Charset given, Reading<T> reading)
      throws IOException {
    Charset marked = marked(spool.head());
    Charset known = marked == null ? given : marked;
    try {
      return reading.read(new TextFile(spool, known == null ? UTF_8 : known, false));
    } catch (CharacterCodingException e) {
      if (known != null) {
        throw damaged(spool, known);
      }
      return reading.read(new TextFile(spool, CodePages.guess(spool), true));
    }
  }

  /** The characters after any byte-order mark. Bytes that are no character are an error. */
  public Reader open() throws IOException {
    PushbackReader reader =
        new PushbackReader(new InputStreamReader(spool.from(0), encoding.newDecoder()));
    int first = reader.read();
    if (first >= 0 && first != '\uFEFF') {
      reader.unread(first);
    }
    return reader;
  }

  public LineReader lines() throws IOException {
    return new LineReader(open());
  }

  /** The first characters, for recognising the format. */
  public String start() {
    return new String(spool.head(), encoding).replace("\uFEFF", "");
  }

  private static @Nullable Charset marked(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 4), ISO_8859_1);
    if (start.equals("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (start.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (start.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (start.startsWith("\377\376") || zeroEveryOther(head, 1)) {
      return UTF_16LE;
    }
    return start.startsWith("\376\377") || zeroEveryOther(head, 0) ? UTF_16BE : null;
  }

  /** In UTF-16 the high byte of a digit or a delimiter is zero. */
  private static boolean zeroEveryOther(byte[] head, int high) {
    int pairs = Math.min(head.length, PROBE_BYTES) / 2;
    int plain = 0;
    for (int i = 0; i < pairs; i++) {
      plain += head[2 * i + high] == 0 && head[2 * i + 1 - high] != 0 ? 1 : 0;
    }
    return 2 * plain > pairs;
  }

  private static RuntimeException damaged(SpooledInput spool, Charset encoding) throws IOException {
    LineReader lines = new LineReader(new InputStreamReader(spool.from(0), encoding));
    String line = lines.next();
    while (line != null && line.indexOf('\uFFFD') < 0) {
      line = lines.next();
    }
    return lines.fault(
        "it holds bytes that are not %s. Save the file again as UTF-8, or give the right 'encoding'.",
        encoding.name());
  }
}
