package dev.switchback.format.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.switchback.format.Format;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its first bytes. */
public final class Signatures {
  private static final int PROBE = 4096;
  private static final int PROBE_LINES = 50;

  /** Each kind of file with the pattern of its first bytes. */
  private static final Map<String, Pattern> BINARY =
      Map.ofEntries(
          kind("a ZIP archive, as Excel workbooks and .npz files are", "PK\3\4"),
          kind("an empty ZIP archive", "PK\5\6"),
          kind(
              "an Excel 97 workbook (.xls), or a workbook with a password; save it as .xlsx without one",
              "\320\317\21\340"),
          kind("a Parquet file", "PAR1\25"),
          kind("compressed twice", "\37\213\10"),
          kind("compressed with bzip2", "BZh\\d1AY"),
          kind("compressed with xz", "\3757zXZ"),
          kind("compressed with Zstandard", "\\(\265/\375"),
          kind("a 7z or RAR archive", "7z\274\257|Rar!\32"),
          kind("a tar archive", ".{257}ustar[\0 ]"),
          kind("a PDF document", "%PDF-"),
          kind("an image", "\211PNG|\377\330\377|GIF8[79]a"),
          kind("an HDF5 or NetCDF file", "\211HDF|CDF[\1\2\5]"),
          kind("a MATLAB file", "MATLAB \\d\\.\\d MAT"),
          kind("an Arrow or Feather file", "ARROW1\0|FEA1\0"),
          kind("an Avro or ORC file", "Obj\1|ORC[\0-\10\21]"),
          kind("a Stata file; export it with 'export delimited'", "<stata_dta>|[f-s][\1\2]\1"),
          kind("an SPSS file", "\\$FL[23]@"),
          kind("a SAS file", "\0{12}\302\352\201`|HEADER RECORD\\*{7}"),
          kind("an R data file", "RD[XAB][23]\n|X\n\0\0\0"),
          kind("a Python pickle", "\200[\2-\5]"),
          kind("an SQLite database", "SQLite format 3\0"));

  private static final String REMEDY =
      "Send CSV, .xlsx, Parquet, JSON records, LIBSVM, NPY or Matrix Market as a dataset, with no 'format' or the right one, or MPS to convert; plain or gzipped.";
  private static final Pattern JSON =
      Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[\\[\\]{]|\\[[-\\d\\s.]++,)");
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

  private static Map.Entry<String, Pattern> kind(String name, String start) {
    return Map.entry(name, Pattern.compile(start, Pattern.DOTALL));
  }

  /** Refuses the binary formats that are known by their first bytes. */
  public static void refuseBinary(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, PROBE), ISO_8859_1);
    BINARY.forEach(
        (kind, signature) -> {
          if (signature.matcher(start).lookingAt()) {
            throw Refusals.invalid("The file is %s. %s", kind, REMEDY);
          }
        });
  }

  /**
   * Refuses any other binary file. Text may have a stray control character, or zeros as padding at
   * its end, but no run of them before more text, and under one in a hundred.
   */
  public static void requireText(String start, @Nullable Character delimiter) {
    int end = start.length();
    while (end > 0 && start.charAt(end - 1) == 0) {
      end--;
    }
    int controls = 0;
    int run = 0;
    boolean binary = end == 0 && !start.isEmpty();
    for (int i = 0; i < end && !binary; i++) {
      char c = start.charAt(i);
      run = isControl(c) && (delimiter == null || c != delimiter) ? run + 1 : 0;
      controls += Math.min(run, 1);
      binary = run > 2 || (controls > 1 && 100L * controls > Math.min(end, Math.max(i, PROBE)));
    }
    if (binary) {
      throw Refusals.invalid(
          "The file is binary, in no format that is known here. %s If a control character parts its fields, give it as 'delimiter'.",
          REMEDY);
    }
  }

  public static Format recognise(String start) {
    String probe = start.substring(0, Math.min(start.length(), PROBE));
    if (start.isBlank()) {
      throw Refusals.invalid("The file is empty. Send it as curl --data-binary @name does.");
    } else if (JSON.matcher(probe).lookingAt()) {
      return Format.JSON;
    } else if (MARKUP.matcher(probe).lookingAt()) {
      throw Refusals.invalid("The file is XML or HTML. %s If it is CSV, give format=csv.", REMEDY);
    } else if (MPS.matcher(start).find()) {
      throw Refusals.invalid(
          "The file is an MPS model, not a table. Post it to /api/v1/problems/convert.");
    } else if (BANNER.matcher(probe).find()) {
      return Format.MATRIX_MARKET;
    }
    return isLibsvm(start) ? Format.LIBSVM : Format.CSV;
  }

  /** Whether no text holds the character. Terminals leave ESC, and DOS ends a file with SUB. */
  public static boolean isControl(int c) {
    return c < ' ' && !Character.isWhitespace(c) && c != 27 && c != 26;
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
