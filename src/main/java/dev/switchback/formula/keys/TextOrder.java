package dev.switchback.formula.keys;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.data.Index;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How far an order that came from sorting text can be taken for the order that a model means. */
public enum TextOrder {
  /** The order was given, or the texts sort as their numbers or dates do: W01, W02, W10. */
  NONE,
  /** Words, which may or may not have another order: autumn, spring, summer. */
  ALPHABETICAL,
  /** They plainly have another: Apr, Feb, Jan, or W1, W10, W2. */
  MISLEADING;

  private static final int SHOWN = 3;

  /**
   * A date or a period in figures, in any order of day, month and year, perhaps within more text.
   */
  private static final Pattern DATE =
      Pattern.compile(
          "(?<![\\d.])(\\d{1,4}([-./])\\d\\d?\\2\\d{1,4}|(19|2[01])\\d\\d([-/M]\\d\\d?|[- ]?[QHW]\\d\\d?)|(\\d\\d?[-./]|[QHW]\\d\\d?[- /]?)(19|2[01])\\d\\d)(?![\\d.])");

  private static final Pattern NOT_LETTERS = Pattern.compile("\\P{L}+");

  /** Of distinct texts in sorted order. */
  public static TextOrder of(List<String> sorted) {
    Optional<double[]> places = Places.ofTexts(sorted);
    if (places.isPresent()) {
      return Places.rise(places.get()) ? NONE : MISLEADING;
    }
    return sorted.stream().allMatch(TextOrder::readsAsTime) ? MISLEADING : ALPHABETICAL;
  }

  /** Whether the text names a day, a month or another period. */
  public static boolean readsAsTime(String text) {
    return DATE.matcher(text).find()
        || Places.isCalendarName(NOT_LETTERS.matcher(text).replaceAll(""));
  }

  public static TextOrder worst(Stream<Index> axes) {
    return axes.map(axis -> axis.history().order()).max(Comparator.naturalOrder()).orElse(NONE);
  }

  /** For an axis along which something runs, or from which something is taken by position. */
  public static void refuseSorted(Index axis) {
    if (axis.history().order() != NONE && axis.size() > 1) {
      throw fault(
          "This goes by the order of its axis, which comes only from sorting text%s. For the order in which the table has them, write sort=False in unique(…) or beside by=, and do not sort the table by that text. If the sorted order is meant, write sort=True there, or values(…) around the array.",
          examples(axis));
    }
  }

  /** For an axis that meets one without labels. */
  public static void refuseMisleading(Index axis) {
    if (axis.history().order() == MISLEADING && axis.size() > 1) {
      throw fault(
          "An axis without labels meets by position one whose order comes only from sorting text%s. For the order in which the table has them, write sort=False in unique(…) or beside by=. If the sorted order is meant, write sort=True there, or values(…) around the array.",
          examples(axis));
    }
  }

  private static String examples(Index axis) {
    List<String> labels = axis.labels();
    return labels == null
        ? ""
        : labels.stream()
            .limit(SHOWN)
            .collect(Collectors.joining(", ", ": ", labels.size() > SHOWN ? " and so on" : ""));
  }
}
