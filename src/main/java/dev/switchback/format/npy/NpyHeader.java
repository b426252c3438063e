package dev.switchback.format.npy;

import dev.switchback.format.common.Refusals;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The start of an .npy file.
 *
 * @param descr the element type, or a list of named ones, as Python writes it
 * @param shape the sizes, as Python writes them without the brackets
 * @param length the header's bytes, after which the elements begin
 */
record NpyHeader(String descr, boolean byColumns, String shape, int length) {
  static final String MAGIC = "\223NUMPY";

  private static final int LONGEST = 1 << 23;
  private static final Pattern DESCR = field("descr", "['\"]([^'\"]*+)['\"]|(\\[.*])");
  private static final Pattern ORDER = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([^)]*+)\\)");

  /** Reads the header, and leaves the stream at the first element. */
  static NpyHeader read(InputStream in) throws IOException {
    byte[] start = in.readNBytes(MAGIC.length() + 2);
    String magic = new String(start, StandardCharsets.ISO_8859_1);
    int version =
        magic.startsWith(MAGIC) && start.length == MAGIC.length() + 2 ? start[MAGIC.length()] : 0;
    int sizeBytes = version == 1 ? Short.BYTES : Integer.BYTES;
    int size =
        ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(sizeBytes), Integer.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    byte[] text = in.readNBytes(Math.max(0, Math.min(size, LONGEST)));
    if (version < 1 || version > 3 || text.length != size) {
      throw damaged();
    }
    String header =
        new String(text, version == 3 ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1);
    return new NpyHeader(
        value(DESCR, header),
        value(ORDER, header).equals("True"),
        value(SHAPE, header),
        start.length + sizeBytes + size);
  }

  /** Null unless each size is a whole number. A scalar has none. */
  long @Nullable [] sizes() {
    String list = shape.replace(" ", "").replace("L", "");
    return list.length() < 100 && list.matches("(\\d{1,18},)*(\\d{1,18})?")
        ? Pattern.compile(",")
            .splitAsStream(list)
            .filter(size -> !size.isEmpty())
            .mapToLong(Long::parseLong)
            .toArray()
        : null;
  }

  private static Pattern field(String name, String value) {
    return Pattern.compile("['\"]" + name + "['\"]\\s*+:\\s*+(?:" + value + ")");
  }

  private static String value(Pattern field, String header) {
    Matcher found = field.matcher(header);
    if (!found.find()) {
      throw damaged();
    }
    return found.group(1) == null ? found.group(2) : found.group(1);
  }

  static RuntimeException damaged() {
    return Refusals.invalid(
        "The NPY header is damaged or cut short. Save the array again with numpy.save, and send it with curl --data-binary.");
  }
}
