package dev.switchback.format.mps;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.mps.MpsModel.Column;
import dev.switchback.format.mps.MpsModel.Row;
import dev.switchback.format.text.LineReader;
import dev.switchback.problem.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The meaning of a line in each section of an MPS file. */
final class MpsSections {

  private final MpsModel model;
  private final LineReader lines;

  /** By section, the set of values that the user chose, and the one that is being read. */
  private final Map<String, String> chosenSets;

  private final Map<String, String> sets = new HashMap<>();
  private final Map<String, String> latestSets = new HashMap<>();
  private String objectiveName = "";

  /** INT or SOS within a marked run of columns, and otherwise empty. */
  private String marked = "";

  /** The P that the latest quadratic section fills. */
  private Map<Long, Double> quadratic;

  /** The columns that only BOUNDS has named so far, each with its line. */
  private final Map<String, Long> undeclared = new LinkedHashMap<>();

  MpsSections(MpsModel model, LineReader lines, Map<String, String> chosenSets) {
    this.model = model;
    this.lines = lines;
    quadratic = model.quadratic;
    this.chosenSets = chosenSets;
  }

  void sense(String word) {
    if (!word.matches("(?i)(MAX|MIN)(IMI[SZ]E)?")) {
      throw lines.fault("the sense is %s. Write MIN or MAX.", Spelling.quote(word));
    }
    model.maximise = word.toUpperCase(Locale.ROOT).startsWith("MAX");
  }

  void objectiveName(String name) {
    objectiveName = name;
  }

  /** QSECTION may name its row, and QCMATRIX must. */
  void openQuadratic(String section, String name) {
    Row row = name.isEmpty() ? objective() : find(model.rows, name, "ROWS");
    boolean ofObjective = row == null || row.equals(objective());
    if (section.equals("QCMATRIX") && ofObjective) {
      throw lines.fault(
          "QCMATRIX must name a constraint's row. For the objective, use QMATRIX, whose entries are halved.");
    }
    quadratic = row == null || ofObjective ? model.quadratic : row.quadratic;
  }

  void row(List<String> fields) {
    expect(
        fields.size() == 2 && fields.get(0).matches("(?i)[NLGE]"),
        fields,
        "N, L, G or E, and a name");
    Row row = new Row(Character.toUpperCase(fields.get(0).charAt(0)));
    if (model.rows.put(fields.get(1), row) != null) {
      throw lines.fault("the row %s is declared twice. Rename one.", Spelling.quote(fields.get(1)));
    }
  }

  void column(List<String> fields) {
    if (fields.size() > 1
        && fields.get(fields.size() - 1).matches("(?i)['\"]?(INT|SOS)(ORG|END)['\"]?")) {
      String marker = fields.get(fields.size() - 1).toUpperCase(Locale.ROOT);
      marked = !marker.contains("ORG") ? "" : marker.contains("INT") ? "INT" : "SOS";
      return;
    } else if (marked.equals("SOS")) {
      throw lines.fault("a marker declares a special ordered set. %s", MpsModel.UNREAD);
    }
    expect(
        fields.size() == 3 || fields.size() == 5,
        fields,
        "a column, then one or two rows, each with a value");
    Column column = model.declare(fields.get(0));
    column.integer |= marked.equals("INT");
    column.binary = column.integer;
    for (int k = 1; k < fields.size(); k += 2) {
      Row row = find(model.rows, fields.get(k), "ROWS");
      if (row.entries.put(column, lines.finite(fields.get(k + 1))) != null) {
        throw twice(fields.get(0) + ", " + fields.get(k));
      }
    }
  }

  /** A line of RHS or RANGES. Without a set's name it continues the set above. */
  void sides(String section, List<String> fields) {
    expect(
        fields.size() >= 2 && fields.size() <= 5,
        fields,
        "a set's name, then one or two rows, each with a value");
    int first = fields.size() % 2;
    if (!reads(section, first == 1 ? fields.get(0) : null)) {
      return;
    }
    for (int k = first; k < fields.size(); k += 2) {
      Row row = find(model.rows, fields.get(k), "ROWS");
      double value = row.type == 'N' ? lines.finite(fields.get(k + 1)) : limit(fields.get(k + 1));
      if ((section.equals("RHS") ? row.side : row.range) != null) {
        throw twice(fields.get(k));
      } else if (section.equals("RHS")) {
        row.side = value;
      } else {
        row.range = value;
      }
    }
  }

  void bound(List<String> fields) {
    expect(
        fields.size() >= 2 && fields.size() <= 4,
        fields,
        "a type, a set's name, a column and a value");
    String type = fields.get(0).toUpperCase(Locale.ROOT);
    if (type.matches("SC|SI")) {
      throw lines.fault(
          "the bound type %s declares a semi-continuous variable. %s", type, MpsModel.UNREAD);
    }
    boolean valued = type.matches("LO|UP|FX|LI|UI");
    expect(
        valued ? fields.size() > 2 : type.matches("FR|MI|PL|BV"),
        fields,
        "LO, UP, FX, LI or UI with a value, or FR, MI, PL or BV");
    boolean inSet =
        fields.size() == 4
            || (!valued
                && fields.size() == 3
                && (model.columns.containsKey(fields.get(2))
                    || !model.columns.containsKey(fields.get(1))));
    if (!reads("BOUNDS", inSet ? fields.get(1) : null)) {
      return;
    }
    String name = fields.get(inSet ? 2 : 1);
    if (!model.columns.containsKey(name)) {
      undeclared.put(name, lines.number());
    }
    Column column = model.declare(name);
    double value = valued ? limit(fields.get(fields.size() - 1)) : 0;
    column.integer |= type.matches("BV|LI|UI");
    column.binary = false;
    if (type.equals("BV")) {
      column.lower = 0.0;
      column.upper = 1;
    }
    if (type.matches("LO|FX|FR|MI|LI")) {
      column.lower = valued ? value : Double.NEGATIVE_INFINITY;
    }
    if (type.matches("UP|FX|FR|PL|UI")) {
      column.upper = valued ? value : Double.POSITIVE_INFINITY;
    }
  }

  /** QUADOBJ and QSECTION list one triangle of P, QMATRIX all of it, and QCMATRIX all of P/2. */
  void quadratic(List<String> fields, String section) {
    expect(fields.size() == 3 || fields.size() == 5, fields, "two columns and a value");
    int i = inQuadratic(fields.get(0));
    for (int k = 1; k < fields.size(); k += 2) {
      int j = inQuadratic(fields.get(k));
      double value = lines.finite(fields.get(k + 1));
      if (quadratic.put(MpsModel.key(i, j), section.equals("QCMATRIX") ? 2 * value : value)
          != null) {
        throw lines.fault(
            "the entry %s is given twice. QUADOBJ lists one triangle, and QMATRIX both.",
            Spelling.quote(fields.get(0) + ", " + fields.get(k)));
      } else if (!section.endsWith("MATRIX")) {
        quadratic.put(MpsModel.key(j, i), value);
      }
    }
  }

  /** Writers leave a column without linear entries out of COLUMNS. */
  private int inQuadratic(String name) {
    if (!model.columns.containsKey(name) || undeclared.remove(name) != null) {
      model.onlyQuadratic.add(name);
    }
    return model.declare(name).index;
  }

  void finish() {
    if (!undeclared.isEmpty()) {
      Map.Entry<String, Long> first = undeclared.entrySet().iterator().next();
      throw notDeclared(first.getValue(), first.getKey(), "COLUMNS");
    } else if (model.columns.isEmpty()) {
      throw Refusals.invalid("The file has no columns. List the variables under COLUMNS.");
    }
    chosenSets.forEach(
        (section, name) -> {
          if (!sets.containsKey(section)) {
            throw Refusals.invalid(
                "%s has no set %s. Name one that it has.", section, Spelling.quote(name));
          }
        });
    List<Column> columns = model.columnList();
    requireSymmetry("QMATRIX", model.quadratic, columns);
    model.rows.values().forEach(row -> requireSymmetry("QCMATRIX", row.quadratic, columns));
    columns.stream().filter(column -> column.binary).forEach(column -> column.upper = 1);
    model.objective = objective();
  }

  private static void requireSymmetry(
      String section, Map<Long, Double> matrix, List<Column> columns) {
    matrix.forEach(
        (key, value) -> {
          int i = MpsModel.row(key);
          int j = key.intValue();
          if (Math.abs(value - matrix.getOrDefault(MpsModel.key(j, i), 0.0))
              > 1e-9 * Math.abs(value)) {
            throw Refusals.invalid(
                "%s is not symmetric at %s. List both triangles%s.",
                section,
                Spelling.quote(columns.get(i).name + ", " + columns.get(j).name),
                section.equals("QMATRIX") ? ", or call the section QUADOBJ" : "");
          }
        });
  }

  private @Nullable Row objective() {
    if (objectiveName.isEmpty()) {
      return model.rows.values().stream().filter(row -> row.type == 'N').findFirst().orElse(null);
    }
    Row named = model.rows.get(objectiveName);
    if (named == null || named.type != 'N') {
      throw Refusals.invalid(
          "OBJNAME is %s, which is no row of type N. Name one.", Spelling.quote(objectiveName));
    }
    return named;
  }

  /** A file may hold several sets of right-hand sides, ranges or bounds, of which one applies. */
  private boolean reads(String section, @Nullable String named) {
    String set = named == null ? latestSets.get(section) : named;
    if (set == null) {
      // Lines above the first name belong to no set, and always apply.
      return true;
    }
    latestSets.put(section, set);
    String chosen = chosenSets.get(section);
    if (chosen != null && !chosen.equals(set)) {
      return false;
    }
    String first = sets.computeIfAbsent(section, key -> set);
    if (!first.equals(set)) {
      throw lines.fault(
          "%s holds the sets %s and %s, and only one can apply. Name it in the parameter '%s'.",
          section, Spelling.quote(first), Spelling.quote(set), section.toLowerCase(Locale.ROOT));
    }
    return true;
  }

  private double limit(String word) {
    double value =
        word.matches("(?i)[-+]?inf(inity)?")
            ? (word.startsWith("-") ? -1 : 1) * MpsModel.INFINITE
            : lines.finite(word);
    return Math.abs(value) >= MpsModel.INFINITE ? value * Double.POSITIVE_INFINITY : value;
  }

  private <T> T find(Map<String, T> declared, String name, String section) {
    T found = declared.get(name);
    if (found == null) {
      throw notDeclared(lines.number(), name, section);
    }
    return found;
  }

  private static RuntimeException notDeclared(long line, String name, String section) {
    return Refusals.invalid(
        "Line %d: %s is not declared under %s. Declare it there, or fix the name.",
        line, Spelling.quote(name), section);
  }

  private void expect(boolean holds, List<String> fields, String form) {
    if (!holds) {
      throw lines.fault(
          "it reads %s, and a line of this section holds %s.",
          Spelling.quote(String.join(" ", fields)), form);
    }
  }

  private RuntimeException twice(String place) {
    return lines.fault("the value of %s is given twice. Keep one.", Spelling.quote(place));
  }
}
