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
  private static final String CONTINUOUS =
      "Only continuous problems are solved. For the relaxation, remove the MARKER lines and give BV, LI, UI and SC bounds as LO and UP.";

  private final MpsModel model;
  private final LineReader lines;

  /** By section, the set of values that the user chose, and the one that is being read. */
  private final Map<String, String> chosenSets;

  private final Map<String, String> sets = new HashMap<>();
  private final Map<String, String> latestSets = new HashMap<>();
  private String objectiveName = "";

  /** Whether a marker has opened a run of integer or SOS columns. */
  private boolean marked;

  /** The columns that only BOUNDS has named so far, each with its line. */
  private final Map<String, Long> undeclared = new LinkedHashMap<>();

  MpsSections(MpsModel model, LineReader lines, Map<String, String> chosenSets) {
    this.model = model;
    this.lines = lines;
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

  void requireObjective(String name) {
    if (!name.isEmpty() && !find(model.rows, name, "ROWS").equals(objective())) {
      throw lines.fault(
          "the row %s is quadratic, and only the objective may be. Write it as a convex constraint in JSON.",
          Spelling.quote(name));
    }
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
      marked = fields.get(fields.size() - 1).toUpperCase(Locale.ROOT).contains("ORG");
      return;
    } else if (marked) {
      throw lines.fault("a marker declares integer variables. %s", CONTINUOUS);
    }
    expect(
        fields.size() == 3 || fields.size() == 5,
        fields,
        "a column, then one or two rows, each with a value");
    Column column = declare(fields.get(0));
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
    if (type.matches("BV|LI|UI|SC|SI")) {
      throw lines.fault(
          "the bound type %s declares an integer or semi-continuous variable. %s",
          type, CONTINUOUS);
    }
    boolean valued = type.matches("LO|UP|FX");
    expect(
        valued ? fields.size() > 2 : type.matches("FR|MI|PL"),
        fields,
        "LO, UP or FX with a value, or FR, MI or PL");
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
    Column column = declare(name);
    double value = valued ? limit(fields.get(fields.size() - 1)) : 0;
    if (type.matches("LO|FX|FR|MI")) {
      column.lower = valued ? value : Double.NEGATIVE_INFINITY;
    }
    if (type.matches("UP|FX|FR|PL")) {
      column.upper = valued ? value : Double.POSITIVE_INFINITY;
    }
  }

  /** QUADOBJ and QSECTION list one triangle of P, and QMATRIX all of it. */
  void quadratic(List<String> fields, boolean triangle) {
    expect(fields.size() == 3 || fields.size() == 5, fields, "two columns and a value");
    int i = inQuadratic(fields.get(0));
    for (int k = 1; k < fields.size(); k += 2) {
      int j = inQuadratic(fields.get(k));
      double value = lines.finite(fields.get(k + 1));
      if (model.quadratic.put(MpsModel.key(i, j), value) != null) {
        throw lines.fault(
            "the entry %s is given twice. QUADOBJ lists one triangle, and QMATRIX both.",
            Spelling.quote(fields.get(0) + ", " + fields.get(k)));
      } else if (triangle) {
        model.quadratic.put(MpsModel.key(j, i), value);
      }
    }
  }

  private Column declare(String name) {
    return model.columns.computeIfAbsent(name, key -> new Column(key, model.columns.size()));
  }

  /** Writers leave a column without linear entries out of COLUMNS. */
  private int inQuadratic(String name) {
    if (!model.columns.containsKey(name) || undeclared.remove(name) != null) {
      model.onlyQuadratic.add(name);
    }
    return declare(name).index;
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
    model.quadratic.forEach(
        (key, value) -> {
          int i = (int) (key >> Integer.SIZE);
          int j = key.intValue();
          if (Math.abs(value - model.quadratic.getOrDefault(MpsModel.key(j, i), 0.0))
              > 1e-9 * Math.abs(value)) {
            throw Refusals.invalid(
                "QMATRIX is not symmetric at %s. List both triangles, or call the section QUADOBJ.",
                Spelling.quote(columns.get(i).name + ", " + columns.get(j).name));
          }
        });
    model.objective = objective();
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
