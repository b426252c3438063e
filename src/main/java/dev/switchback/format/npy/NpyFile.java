package dev.switchback.format.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A NumPy array of one or two dimensions, in either order. A vector is one column.
 *
 * @param start where the numbers begin
 */
public record NpyFile(NpyType type, boolean byColumns, int rows, int columns, int start) {
  private static final String MAGIC = "\223NUMPY";
  private static final int BLOCK_CELLS = 1 << 19;
  private static final Pattern DESCR = field("descr", "['\"]([^'\"]*+)['\"]|(\\[)");
  private static final Pattern ORDER = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([^)]*+)\\)");
  private static final Pattern SIZES = Pattern.compile("(\\d{1,18})L?(?:,|,(\\d{1,18})L?,?)");

  public static boolean begins(byte[] head) {
    return new String(head, 0, Math.min(head.length, MAGIC.length()), ISO_8859_1).equals(MAGIC);
  }

  public static Table read(SpooledInput spool, ReadLimits limits, TableBuilder table)
      throws IOException {
    NpyFile file = fromHeader(spool.head(), limits);
    long expected = file.start + (long) file.rows * file.columns * file.type.size();
    long length = spool.length(expected);
    if (length != expected) {
      throw Refusals.invalid(
          "The header declares %d × %d numbers, which take %,d bytes, and the file is %s. Save one array with numpy.save, and send it with curl --data-binary.",
          file.rows, file.columns, expected, length < expected ? "shorter" : "longer");
    }
    int blockRows = Math.min(file.rows, Math.max(1, BLOCK_CELLS / file.columns));
    ByteBuffer block = ByteBuffer.allocate(blockRows * file.columns * file.type.size());
    for (int first = 0; first < file.rows; first += blockRows) {
      int count = Math.min(blockRows, file.rows - first);
      file.fill(block.array(), spool, first, count);
      file.copy(block.order(file.type.order()), count, table);
    }
    return table.build(Format.NPY, file.columns);
  }

  private void fill(byte[] block, SpooledInput spool, long first, int count) throws IOException {
    int size = type.size();
    if (byColumns) {
      for (int j = 0; j < columns; j++) {
        spool
            .from(start + ((long) j * rows + first) * size)
            .readNBytes(block, j * count * size, count * size);
      }
    } else {
      spool.from(start + first * columns * size).readNBytes(block, 0, count * columns * size);
    }
  }

  private void copy(ByteBuffer block, int count, TableBuilder table) {
    double[] row = new double[columns];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < columns; j++) {
        row[j] = type.get(block, byColumns ? j * count + i : i * columns + j);
        if (!Double.isFinite(row[j])) {
          table.gap(j, 0, Double.toString(row[j]));
          row[j] = Double.NaN;
        }
      }
      table.dense(row);
    }
  }

  private static NpyFile fromHeader(byte[] head, ReadLimits limits) {
    if (!begins(head) || head.length < 12 || head[6] < 1 || head[6] > 3) {
      throw damaged();
    }
    ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    int from = head[6] == 1 ? 10 : 12;
    int length = head[6] == 1 ? Short.toUnsignedInt(bytes.getShort(8)) : bytes.getInt(8);
    if (length < 0 || length > head.length - from) {
      throw damaged();
    }
    String header = new String(head, from, length, ISO_8859_1);
    NpyType type = NpyType.of(value(DESCR, header).replace("[", "structured"));
    String shape = value(SHAPE, header);
    Matcher sizes = SIZES.matcher(shape.replace(" ", ""));
    boolean flat = sizes.matches();
    long rows = flat ? Long.parseLong(sizes.group(1)) : 0;
    long columns = flat && sizes.group(2) != null ? Long.parseLong(sizes.group(2)) : 1;
    if (rows == 0 || columns == 0) {
      throw Refusals.invalid(
          "The array's shape is %s. It must have one or two dimensions, and not be empty. Reshape it.",
          Spelling.quote("(" + shape + ")"));
    }
    limits.checkDense(rows, columns);
    return new NpyFile(
        type, value(ORDER, header).equals("True"), (int) rows, (int) columns, from + length);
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

  private static RuntimeException damaged() {
    return Refusals.invalid(
        "The NPY header is damaged or cut short. Save the array again with numpy.save, and send it with curl --data-binary.");
  }
}
