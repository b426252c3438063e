package dev.switchback.format.sparse;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Matrix Market file. Its entries do not come by rows, so they are gathered in memory. */
public final class MatrixMarketFile {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket matrix (array|coordinate) (real|double|integer|unsigned-integer|pattern)"
              + " (general|symmetric|skew-symmetric|hermitian)");

  /** A triplet as read, its copies while it is sorted, and its place in the sparse rows. */
  private static final int BYTES_AN_ENTRY = 56;

  private final LineReader lines;
  private final boolean sparse;
  private final boolean pattern;

  /** The factor from a_ij to a_ji, or 0 if the file lists both. */
  private final int mirror;

  private final int rows;
  private final int columns;
  private final long listed;
  private int count;

  private MatrixMarketFile(TextFile text, ReadLimits limits) throws IOException {
    lines = text.lines();
    String first = String.join(" ", lines.nextWords('\n'));
    Matcher banner = BANNER.matcher(first.toLowerCase(Locale.ROOT));
    if (!banner.matches() || first.toLowerCase(Locale.ROOT).contains("array pattern")) {
      throw lines.fault(
          "the banner is %s. It must be '%%%%MatrixMarket matrix', then array or coordinate, then real, integer or pattern, then general, symmetric or skew-symmetric.",
          Spelling.quote(first));
    }
    sparse = banner.group(1).equals("coordinate");
    pattern = banner.group(2).equals("pattern");
    mirror =
        switch (banner.group(3)) {
          case "general" -> 0;
          case "skew-symmetric" -> -1;
          default -> 1;
        };
    long[] sizes = sizes(limits);
    rows = (int) sizes[0];
    columns = (int) sizes[1];
    long cells = (long) rows * columns;
    listed = sparse ? sizes[2] : mirror == 0 ? cells : (cells + (long) mirror * rows) / 2;
  }

  private long[] sizes(ReadLimits limits) throws IOException {
    long[] sizes = lines.nextWords('%').stream().mapToLong(lines::whole).toArray();
    if (sizes.length != (sparse ? 3 : 2) || sizes[0] == 0 || sizes[1] == 0) {
      throw lines.fault(
          "it must give the numbers of rows and columns, both above 0%s.",
          sparse ? ", and of entries" : "");
    } else if (mirror != 0 && sizes[0] != sizes[1]) {
      throw lines.fault(
          "the matrix is %d × %d, and a symmetric one is square. Call it general.",
          sizes[0], sizes[1]);
    } else if (sparse) {
      limits.checkSparse(sizes[0], sizes[1], sizes[2] * (mirror == 0 ? 1 : 2));
    } else {
      limits.checkDense(sizes[0], sizes[1]);
    }
    return sizes;
  }

  public static Table read(TextFile text, ReadLimits limits, TableBuilder table)
      throws IOException {
    // The header is believed only once the entries have been counted.
    new MatrixMarketFile(text, limits).checkCount();
    MatrixMarketFile file = new MatrixMarketFile(text, limits);
    if (file.sparse) {
      file.copyCoordinates(limits, table);
    } else {
      file.copyArray(limits, table);
    }
    return table.build(Format.MATRIX_MARKET, file.columns);
  }

  private void checkCount() throws IOException {
    int width = !sparse ? 1 : pattern ? 2 : 3;
    long found = 0;
    for (List<String> words = lines.nextWords('%');
        !words.isEmpty();
        words = lines.nextWords('%')) {
      if (words.size() != width) {
        throw lines.fault(
            "it has %d fields, and an entry of this file has %d. Fix the line or the banner.",
            words.size(), width);
      } else if (++found > listed) {
        throw lines.fault(
            "the header declares %,d entries, and more follow. Fix the header.", listed);
      }
    }
    if (found < listed) {
      throw Refusals.invalid(
          "The header declares %,d entries, and the file ends after %,d. Send the whole file.",
          listed, found);
    }
  }

  private void copyArray(ReadLimits limits, TableBuilder table) throws IOException {
    limits.reserve().accept((long) Double.BYTES * rows * columns);
    double[][] byColumn = new double[columns][rows];
    for (int j = 0; j < columns; j++) {
      for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
        byColumn[j][i] = lines.finite(lines.nextWords('%').get(0));
        if (mirror != 0) {
          byColumn[i][j] = mirror * byColumn[j][i];
        }
      }
    }
    double[] row = new double[columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        row[j] = byColumn[j][i];
      }
      table.dense(row);
    }
  }

  private void copyCoordinates(ReadLimits limits, TableBuilder table) throws IOException {
    int most = Math.toIntExact(mirror == 0 ? listed : 2 * listed);
    limits.reserve().accept((long) BYTES_AN_ENTRY * most + 16L * rows + 24L * columns);
    SparseMatrix matrix = gather(most, table);
    int[] indices = new int[Math.min(columns, most)];
    double[] values = new double[indices.length];
    for (int i = 0; i < rows; i++) {
      matrix.forEachEntry(i, MatrixMarketFile::checkSum);
    }
    for (int i = 0; i < rows; i++) {
      count = 0;
      matrix.forEachEntry(
          i,
          (column, value) -> {
            indices[count] = column;
            values[count++] = value;
          });
      table.sparse(indices, values, count);
    }
  }

  private static void checkSum(int column, double value) {
    if (!Double.isFinite(value)) {
      throw Refusals.invalid(
          "Repeated entries of column %d sum to more than a double holds. Scale them.", column + 1);
    }
  }

  private SparseMatrix gather(int most, TableBuilder table) throws IOException {
    int[] row = new int[most];
    int[] column = new int[most];
    double[] value = new double[most];
    int size = 0;
    boolean above = false;
    boolean below = false;
    for (long k = 0; k < listed; k++) {
      List<String> words = lines.nextWords('%');
      int i = index(words.get(0), rows);
      int j = index(words.get(1), columns);
      double entry = pattern ? 1 : lines.finite(words.get(2));
      if (mirror < 0 && i == j && entry != 0) {
        throw lines.fault("a skew-symmetric matrix has a zero diagonal. Call it general.");
      }
      above |= i < j;
      below |= i > j;
      for (int side = 0; side < (mirror == 0 || i == j ? 1 : 2); side++) {
        row[size] = side == 0 ? i : j;
        column[size] = side == 0 ? j : i;
        value[size++] = side == 0 ? entry : mirror * entry;
      }
    }
    SparseMatrix matrix =
        SparseMatrix.ofTriplets(
            rows,
            columns,
            Arrays.copyOf(row, size),
            Arrays.copyOf(column, size),
            Arrays.copyOf(value, size));
    if (matrix.entries() < size && mirror != 0 && above && below) {
      throw Refusals.invalid(
          "The file is called symmetric and lists entries on both sides of the diagonal, which would count twice. Keep one triangle, or call it general.");
    } else if (matrix.entries() < size) {
      table.warn("Some entries are listed more than once, and were summed.");
    }
    return matrix;
  }

  private int index(String word, int size) {
    long index = lines.whole(word);
    if (index < 1 || index > size) {
      throw lines.fault(
          "the index %d lies outside 1 to %d. Matrix Market counts from 1.", index, size);
    }
    return (int) index - 1;
  }
}
