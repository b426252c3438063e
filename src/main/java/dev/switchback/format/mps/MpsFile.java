package dev.switchback.format.mps;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.text.LineReader;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Splits an MPS or QPS file into sections and fields. */
final class MpsFile {
  private static final Set<String> PLAIN =
      Set.of(
          "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "ENDATA");
  private static final Set<String> WITH_VALUE =
      Set.of("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX");
  private static final Set<String> UNSUPPORTED =
      Set.of("SOS", "SETS", "INDICATORS", "CSECTION", "GENCONS", "PWLOBJ", "USERCUTS");

  /** Where the fields of the fixed form begin, each with the gap that follows it. */
  private static final int[] FIELDS = {0, 4, 14, 24, 39, 49, 61};

  /** On punched cards, the columns after this one number the card. */
  private static final int SEQUENCE_COLUMN = 72;

  private final LineReader lines;
  private final boolean fixed;
  private final MpsModel model = new MpsModel("MPS");
  private final MpsSections sections;
  private String section = "";

  /** The column that the latest line of this section named. */
  private String name = "";

  private MpsFile(TextFile text, boolean fixed, Map<String, String> sets) throws IOException {
    lines = text.lines();
    this.fixed = fixed;
    sections = new MpsSections(model, lines, sets);
  }

  /**
   * The free form covers the fixed one, except where names hold spaces or are blank, or lines carry
   * sequence numbers. In both forms a blank name continues the one above.
   */
  static MpsModel read(TextFile text, Map<String, String> sets) throws IOException {
    MpsFile free = new MpsFile(text, false, sets);
    try {
      return free.parse();
    } catch (ProblemException asFree) {
      MpsFile fixed = new MpsFile(text, true, sets);
      try {
        return fixed.parse();
      } catch (ProblemException asFixed) {
        throw fixed.lines.number() > free.lines.number() ? asFixed : asFree;
      }
    }
  }

  private MpsModel parse() throws IOException {
    while (!section.equals("ENDATA")) {
      String raw = lines.next();
      if (raw == null) {
        break;
      }
      String line =
          fixed && raw.length() > SEQUENCE_COLUMN ? raw.substring(0, SEQUENCE_COLUMN) : raw;
      List<String> words = LineReader.words(line);
      if (line.strip().equalsIgnoreCase("*SENSE:Maximize")) {
        // PuLP states the sense in this comment alone.
        model.maximise = true;
      } else if (!words.isEmpty() && !isComment(line, words) && !opensSection(line, words)) {
        data(fixed ? fields(line) : words, line);
      }
    }
    if (!section.equals("ENDATA")) {
      throw Refusals.invalid(
          "The file ends without ENDATA, so it is cut short or not MPS. Send all of it with curl --data-binary: curl -d removes line ends.");
    }
    refuseLaterSections();
    sections.finish();
    return model;
  }

  /** Any text may follow ENDATA, but leaving out more of a model would change its optimum. */
  private void refuseLaterSections() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String word = line.strip();
      if (!word.equals("ENDATA")
          && (PLAIN.contains(word)
              || UNSUPPORTED.contains(word)
              || word.matches("QSECTION.*|QCMATRIX.*|OBJSENSE.*"))) {
        throw lines.fault(
            "the section %s follows ENDATA. Move it above ENDATA if it belongs to the model, or else remove it.",
            Spelling.quote(word));
      }
    }
  }

  private static boolean isComment(String line, List<String> words) {
    return line.startsWith("*") || words.get(0).equals("*") || LineReader.isFence(line);
  }

  private boolean opensSection(String line, List<String> words) {
    String word = words.get(0).toUpperCase(Locale.ROOT);
    boolean heading = words.size() == 1 || !LineReader.isSpace(line.charAt(0)) || section.isEmpty();
    // A column may be called NAME, and in the free form its lines need no indent.
    heading &= words.size() < 3 || !section.equals("COLUMNS");
    if (heading && UNSUPPORTED.contains(word)) {
      // Some writers leave such a section empty, so only its first entry is refused.
      section = word;
      return true;
    }
    boolean ends = word.equals("ENDATA") && heading;
    if (!(ends || (words.size() == 1 && PLAIN.contains(word)))
        && !(heading && WITH_VALUE.contains(word))) {
      return false;
    }
    section = word;
    name = "";
    List<String> value = words.subList(1, words.size());
    if (word.matches("QSECTION|QCMATRIX|QUADOBJ|QMATRIX")) {
      sections.openQuadratic(word, String.join(" ", value));
    } else if (!value.isEmpty() && !ends) {
      data(value, line);
    }
    return true;
  }

  private void data(List<String> given, String line) {
    if (UNSUPPORTED.contains(section)) {
      throw lines.fault(
          "the section %s is not read. %s",
          section,
          section.equals("CSECTION")
              ? "Write the cones as QCMATRIX rows, or the file as CBF."
              : section.equals("USERCUTS")
                  ? "Remove it: cuts do not change the optimum."
                  : MpsModel.UNREAD);
    }
    List<String> fields = withoutRemark(given);
    switch (section) {
      case "NAME" -> model.name = model.name.isEmpty() ? String.join(" ", fields) : model.name;
      case "OBJSENSE", "OBJSENS" -> sections.sense(String.join(" ", fields));
      case "OBJNAME" -> sections.objectiveName(String.join(" ", fields));
      case "ROWS", "LAZYCONS" -> sections.row(fields);
      case "COLUMNS" -> sections.column(withColumn(fields, line));
      case "RHS", "RANGES" -> sections.sides(section, fields);
      case "BOUNDS" -> sections.bound(fields);
      case "QUADOBJ", "QSECTION", "QMATRIX", "QCMATRIX" ->
          sections.quadratic(withColumn(fields, line), section);
      default ->
          throw lines.fault(
              "%s lies outside any section. An MPS file runs from NAME or ROWS to ENDATA, and its comments begin with *. Send it with curl --data-binary.",
              Spelling.quote(String.join(" ", fields)));
    }
  }

  /** From the third field on, a dollar sign begins a remark, unless it begins a declared name. */
  private List<String> withoutRemark(List<String> fields) {
    for (int k = 2; k < fields.size(); k++) {
      if (isRemark(fields.get(k))) {
        return fields.subList(0, k);
      }
    }
    return fields;
  }

  /** Whether the fixed form's field for a name is blank, and the line then lacks just that name. */
  private static boolean isNameBlank(String line, List<String> fields) {
    return fields.size() % 2 == 0 && line.startsWith(" ".repeat(FIELDS[2]));
  }

  /** The fields of a line that begins with a column, whose name may be that of the line above. */
  private List<String> withColumn(List<String> fields, String line) {
    if (isNameBlank(line, fields) && !name.isEmpty()) {
      return Stream.concat(Stream.of(name), fields.stream()).toList();
    }
    name = fields.isEmpty() ? name : fields.get(0);
    return fields;
  }

  private boolean isRemark(String field) {
    return field.startsWith("$")
        && !model.rows.containsKey(field)
        && !model.columns.containsKey(field);
  }

  private List<String> fields(String line) {
    List<String> fields = new ArrayList<>();
    for (int k = 0; k + 1 < FIELDS.length && FIELDS[k] < line.length(); k++) {
      int end = Math.min(FIELDS[k + 1], line.length());

      String field = line.substring(FIELDS[k], end).strip();
      if (k >= 2 && isRemark(field)) {
        break;
      }
      if (end < line.length() && line.charAt(end - 1) != ' ' && line.charAt(end) != ' ') {
        throw lines.fault(
            "a field runs past column %d, where the fixed form ends it. Align it, or use names without spaces.",
            end);
      }
      if (!field.isEmpty()) {
        fields.add(field);
      }
    }
    return fields;
  }
}
