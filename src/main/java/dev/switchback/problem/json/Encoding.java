package dev.switchback.problem.json;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The Unicode encodings in which editors and shells save JSON. */
public final class Encoding {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private Encoding() {}

  /** The same text as UTF-8 with no byte-order mark; the same array if it is that already. */
  public static byte[] toUtf8(byte[] json) {
    Charset charset = of(json);
    if (charset.equals(StandardCharsets.UTF_8)) {
      boolean marked = at(json, 0) == 0xEF && at(json, 1) == 0xBB && at(json, 2) == 0xBF;
      return marked ? Arrays.copyOfRange(json, 3, json.length) : json;
    }
    String text = new String(json, charset);
    return text.substring(text.indexOf(BYTE_ORDER_MARK) == 0 ? 1 : 0)
        .getBytes(StandardCharsets.UTF_8);
  }

  /** JSON opens with a mark or an ASCII character, so the first zero bytes tell the encoding. */
  private static Charset of(byte[] json) {
    if (at(json, 0) == 0 && at(json, 1) == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (at(json, 0) == 0 || (at(json, 0) == 0xFE && at(json, 1) == 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    if (at(json, 1) == 0 || (at(json, 0) == 0xFF && at(json, 1) == 0xFE)) {
      boolean wide = at(json, 2) == 0 && at(json, 3) == 0;
      return wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  private static int at(byte[] json, int index) {
    return index < json.length ? json[index] & 0xFF : -1;
  }
}
