package dev.switchback.format.sparse;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lines of "label index:value index:value …". The labels become the last column. */
public final class LibsvmFile {
  private static final Pattern LABEL = Pattern.compile("[-+−\\d.][^:,]*");

  private static final Pattern BASE =
      Pattern.compile(
          "(?i)\\b(zero|one|0|1)[-_ ]?(based|indexed)|ind(ex|ices|exing) (start|begin)s? (at|from|with) (zero|one|0|1)\\b");

  private final LineReader lines;
  private final ReadLimits limits;
  private double label;
  private int count;
  private int[] indices = new int[1];
  private double[] values = new double[1];

  private LibsvmFile(TextFile text, ReadLimits limits) throws IOException {
    lines = text.lines();
    this.limits = limits;
  }

  /** The features' indices run from {@code first}. */
  private record Shape(int first, int features) {}

  public static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    Shape shape = new LibsvmFile(text, limits).survey(options, declaredFirstIndex(text), table);
    LibsvmFile file = new LibsvmFile(text, limits);
    while (file.next()) {
      for (int k = 0; k < file.count; k++) {
        file.indices[k] -= shape.first();
      }
      file.indices[file.count] = shape.features();
      file.values[file.count] = file.label;
      table.sparse(file.indices, file.values, file.count + 1);
    }
    table.readWith("firstIndex", shape.first());
    table.readWith("features", shape.features());
    return table.build(Format.LIBSVM, shape.features() + 1);
  }

  /** What the comments above the first row say of the first index, as scikit-learn writes them. */
  private static @Nullable Integer declaredFirstIndex(TextFile text) throws IOException {
    LineReader lines = text.lines();
    for (String line = lines.next();
        line != null && (line.isBlank() || line.strip().startsWith("#"));
        line = lines.next()) {
      Matcher base = BASE.matcher(line);
      if (base.find()) {
        boolean zero = base.group().toLowerCase(Locale.ROOT).matches(".*(zero|0).*");
        return zero != line.matches("(?i).*(\\bnot |based\\W+false).*") ? 0 : 1;
      }
    }
    return null;
  }

  private Shape survey(ReadOptions options, @Nullable Integer declared, TableBuilder table)
      throws IOException {
    int first =
        Objects.requireNonNullElse(options.firstIndex(), Objects.requireNonNullElse(declared, 1));
    int last = 0;
    long rows = 0;
    long entries = 0;
    while (next()) {
      if (count > 0 && indices[0] < first && options.firstIndex() != null) {
        throw lines.fault("the index 0 occurs, and 'firstIndex' is 1. Give firstIndex=0.");
      } else if (count > 0) {
        first = Math.min(first, indices[0]);
        last = Math.max(last, indices[count - 1]);
      }
      entries += count + 1;
      limits.checkSparse(++rows, last, entries);
    }
    if (rows == 0) {
      throw Refusals.invalid(
          "The file has no rows. A LIBSVM row is a label and index:value pairs.");
    }
    if (declared != null && declared != first) {
      table.warn(
          "The file's comment says that its indices start at %s, and they were read from %s, as %s."
              .formatted(
                  declared,
                  first,
                  options.firstIndex() == null ? "the index 0 occurs" : "'firstIndex' says"));
    }
    int needed = last + 1 - first;
    int features = options.features() == null ? needed : options.features();
    if (features < needed) {
      throw Refusals.invalid(
          "'features' is %d, and the file has %d. Give at least that many.", features, needed);
    }
    limits.checkSparse(rows, features, entries);
    return new Shape(first, features);
  }

  private boolean next() throws IOException {
    List<String> words = lines.nextWords('#');
    if (words.isEmpty()) {
      return false;
    }
    if (!LABEL.matcher(words.get(0)).matches()) {
      throw lines.fault(
          "it begins with %s. A LIBSVM row begins with one numeric label. If the file is not LIBSVM, give 'format'.",
          Spelling.quote(words.get(0)));
    }
    label = lines.finite(words.get(0));
    if (indices.length < words.size()) {
      indices = new int[2 * words.size()];
      values = new double[2 * words.size()];
    }
    count = 0;
    boolean rising = true;
    for (String word : words.subList(1, words.size())) {
      if (!word.startsWith("qid:")) {
        add(word);
        rising &= count == 1 || indices[count - 2] < indices[count - 1];
      }
    }
    if (!rising) {
      sort();
    }
    return true;
  }

  private void add(String pair) {
    int colon = pair.indexOf(':');
    if (colon < 0) {
      throw lines.fault(
          "%s is not index:value. If the file is not LIBSVM, give 'format'.", Spelling.quote(pair));
    }
    long index = lines.whole(pair.substring(0, colon));
    limits.checkSparse(0, index, 0);
    indices[count] = (int) index;
    values[count++] = lines.finite(pair.substring(colon + 1));
  }

  private void sort() {
    long[] order = new long[count];
    Arrays.setAll(order, k -> (long) indices[k] << Integer.SIZE | k);
    Arrays.sort(order);
    double[] given = values.clone();
    for (int k = 0; k < count; k++) {
      indices[k] = (int) (order[k] >> Integer.SIZE);
      values[k] = given[(int) order[k]];
      if (k > 0 && indices[k] == indices[k - 1]) {
        throw lines.fault(
            "the index %d occurs twice. Give each feature once in a row.", indices[k]);
      }
    }
  }
}
