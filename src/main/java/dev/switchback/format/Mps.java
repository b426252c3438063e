package dev.switchback.format;

import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.mps.MpsConverter;
import dev.switchback.format.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Converts linear and quadratic programs, with or without integers, in MPS, QPS or LP to the
 * problem language.
 */
public final class Mps {
  private Mps() {}

  /**
   * Converts a file in the fixed or the free form, or in LP if it opens with its sense.
   *
   * @param sets by section (RHS, RANGES, BOUNDS), the set to use where the file holds several
   */
  public static ObjectNode convert(
      InputStream file, @Nullable Charset encoding, Map<String, String> sets) throws IOException {
    try (SpooledInput spool = new SpooledInput(file)) {
      Signatures.refuseBinary(spool.head());
      return TextFile.read(spool, encoding, text -> MpsConverter.convert(text, sets));
    }
  }
}
