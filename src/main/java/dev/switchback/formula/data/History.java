package dev.switchback.formula.data;

import dev.switchback.formula.keys.TextOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an axis remembers of how it was made, so that it never meets another in a way that the model
 * did not mean.
 *
 * @param lineage the same object for an axis and all that is derived from it
 * @param name of the column that its labels came from
 * @param leads whether it comes from a variable, whose order a result by element keeps
 * @param order how far its order is only that of sorted text
 * @param origin what it was taken from by position
 * @param sources for an axis that lost its labels, the axes whose order it still has
 * @param remnant for an axis that a reduction left, where it was
 */
public record History(
    Object lineage,
    @Nullable String name,
    boolean leads,
    TextOrder order,
    @Nullable Origin origin,
    List<Index> sources,
    @Nullable Remnant remnant) {
  private static final int MOST_SOURCES = 64;

  /**
   * An axis of an array that was reduced along others.
   *
   * @param trailing whether only axes before it were reduced, so that NumPy would put it back
   */
  record Remnant(Object lineage, boolean trailing) {}

  History() {
    this(new Object(), null, false, TextOrder.NONE, null, List.of(), null);
  }

  History detached() {
    return new History(lineage, name, leads, order, null, sources, null);
  }

  History leading() {
    return new History(lineage, name, true, order, origin, sources, remnant);
  }

  public History from(@Nullable Origin other) {
    return new History(lineage, name, leads, order, other, sources, remnant);
  }

  public History named(String column) {
    return new History(lineage, column, leads, order, origin, sources, remnant);
  }

  public History ordered(TextOrder other) {
    return new History(lineage, name, leads, other, origin, sources, remnant);
  }

  /** For an axis without labels that has the order of these. */
  public History madeOf(List<Index> parts) {
    TextOrder worst = TextOrder.worst(parts.stream());
    List<Index> axes = parts.stream().flatMap(part -> HiddenLabels.sources(part).stream()).toList();
    // Joining an array to itself again and again would double the list each time.
    List<Index> few =
        axes.size() > MOST_SOURCES ? axes.stream().distinct().limit(MOST_SOURCES).toList() : axes;
    return new History(lineage, name, leads, worst, origin, few, remnant);
  }

  /** For an axis that a reduction leaves. */
  public History left(boolean trailing) {
    return new History(
        lineage, name, leads, order, origin, sources, new Remnant(lineage, trailing));
  }

  boolean isRemnant() {
    return remnant != null;
  }

  /** For the axis in which two meet: it is a remnant if either is. */
  History keeping(History first, History second) {
    Remnant kept = first.remnant != null ? first.remnant : second.remnant;
    return new History(lineage, name, leads, order, origin, sources, kept);
  }
}
