package dev.switchback.format.cell;

import java.util.regex.Pattern;

/** The words with which rows of totals, means and extremes are labelled. */
public final class SummaryLabels {
  private static final String SUM =
      "(grand |sub-?)?total(s|e|es)?|sum(me|a)?|gesamt(summe|ergebnis)?|insgesamt|totaal|somme|итого|всего|合计|总计|合計|합계";

  /** These are so rarely data that a row with one is never kept unasked. */
  private static final Pattern SURE_LABEL = Pattern.compile("(?iu)(" + SUM + "|average|mean):?");

  /** Also "North total" and "Total north", but not "average", which is a common category. */
  private static final Pattern INNER_LABEL =
      Pattern.compile("(?iu)(" + SUM + "):?|.* (sub)?total|(sub)?total[ ,].*");

  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?iu)((.* )?(average|avg|mean)|(average|avg|mean) .*|median|min(imum)?|max(imum)?|count|variance|sd|std?\\.? ?dev\\w*|std|standard deviation|overall|all( .*)?|mittelwert|durchschnitt|moyenne|promedio)[.:]?");

  /** These may be data, unless a row with a surer label comes before them. */
  private static final Pattern LATER_STATISTIC =
      Pattern.compile(
          "(?i)(n|obs|observations|se|sem|var|cv|range|mode|iqr|q[123]|standard error)[.:]?");

  private SummaryLabels() {}

  public static boolean isLabel(String cell) {
    return isTotal(cell) || STATISTIC.matcher(cell).matches();
  }

  public static boolean isSure(String cell) {
    return SURE_LABEL.matcher(cell).matches();
  }

  public static boolean isTotal(String cell) {
    return INNER_LABEL.matcher(cell).matches();
  }

  public static boolean mayFollow(String cell) {
    return LATER_STATISTIC.matcher(cell).matches();
  }
}
