package dev.switchback.format.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.switchback.format.Format;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells a file's format from its first bytes. */
public final class Signatures {
  private static final int PROBE = 4096;
  private static final int PROBE_LINES = 50;
  private static final Map<String, String> BINARY =
      Map.of(
          "PK\3\4",
          "a ZIP archive, as Excel workbooks and .npz files are",
          "\320\317\21\340",
          "an Excel 97 workbook (.xls), or a workbook with a password; save it as .xlsx without one",
          "PAR1\25",
          "a Parquet file",
          "BZh91AY",
          "compressed with bzip2",
          "\3757zXZ",
          "compressed with xz",
          "(\265/\375",
          "compressed with Zstandard",
          "%PDF-",
          "a PDF document",
          "\211HDF",
          "an HDF5 file",
          "MATLAB 5.0",
          "a MATLAB file",
          "ARROW1\0",
          "an Arrow or Feather file");
  private static final String REMEDY =
      "Send CSV, .xlsx, Parquet, LIBSVM, NPY or Matrix Market as a dataset, with no 'format' or the right one, or MPS to convert; plain or gzipped.";
  private static final Pattern JSON =
      Pattern.compile("\\s*+(\\{\\s*+\"|\\[\\s*+[\\[{]|\\[[-\\d\\s.]++,)");
  private static final Pattern MARKUP = Pattern.compile("(?i)\\s*+<(\\?xml|!doctype|html|table)");
  private static final Pattern MPS = Pattern.compile("(?im)^ROWS\\h*+\\R\\s*+[NLGE]\\h");
  private static final Pattern BANNER = Pattern.compile("(?im)^\\h*+%%?MatrixMarket");
  private static final Pattern LIBSVM =
      Pattern.compile("[-+−]?[\\d.][-+\\d.,:eE]*+\\h++(qid|-?\\d++):[-+−]?[\\w.][-+\\w.]*+(\\h|$)");

  /** A date before a time, or a time before a plain cell, only looks like a label and a pair. */
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:\\S*,)?\\d++([-.])\\d++\\1\\d|\\S++\\h++\\d\\d?:[0-5]\\d\\h++[^:\\h]++(\\h|$)");

  private Signatures() {}

  public static void refuseBinary(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, PROBE), ISO_8859_1);
    BINARY.forEach(
        (signature, kind) -> {
          if (start.startsWith(signature)) {
            throw Refusals.invalid("The file is %s. %s", kind, REMEDY);
          }
        });
    if (start.startsWith("ustar", 257)) {
      throw Refusals.invalid("The file is a tar archive. %s", REMEDY);
    }
  }

  public static Format recognise(String start) {
    String probe = start.substring(0, Math.min(start.length(), PROBE));
    if (start.isBlank()) {
      throw Refusals.invalid("The file is empty. Send it as curl --data-binary @name does.");
    } else if (20 * probe.chars().filter(Signatures::isControl).count() > probe.length()
        || probe.chars().allMatch(c -> c == 0)) {
      throw Refusals.invalid("The file is binary, in no format that is known here. %s", REMEDY);
    } else if (JSON.matcher(probe).lookingAt() || MARKUP.matcher(probe).lookingAt()) {
      throw Refusals.invalid(
          "The file is JSON, XML or HTML. %s If it is CSV, give format=csv.", REMEDY);
    } else if (MPS.matcher(start).find()) {
      throw Refusals.invalid(
          "The file is an MPS model, not a table. Post it to /api/v1/problems/convert.");
    } else if (BANNER.matcher(probe).find()) {
      return Format.MATRIX_MARKET;
    }
    return isLibsvm(start) ? Format.LIBSVM : Format.CSV;
  }

  private static boolean isControl(int c) {
    return c > 0 && c < ' ' && !Character.isWhitespace(c) && c != 27 && c != 26;
  }

  /** Most lines that hold more than a label go on with index:value. */
  private static boolean isLibsvm(String start) {
    List<String> lines =
        start
            .lines()
            .map(line -> line.replaceFirst("#.*", "").strip())
            .filter(line -> line.contains(" ") || line.contains("\t"))
            .limit(PROBE_LINES)
            .toList();
    long pairs =
        lines.stream()
            .filter(line -> LIBSVM.matcher(line).lookingAt() && !CLOCK.matcher(line).lookingAt())
            .count();
    return pairs > 0 && 2 * pairs >= lines.size();
  }
}
