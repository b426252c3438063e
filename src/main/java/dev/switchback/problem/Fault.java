package dev.switchback.problem;

import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong with a document.
 *
 * @param pointer its place, as a JSON pointer
 * @param detail the value, the rule and the remedy
 * @param line in the text of a model, from 1; otherwise null
 * @param column likewise
 */
public record Fault(
    String pointer, String detail, @Nullable Integer line, @Nullable Integer column) {

  public Fault(String pointer, String detail) {
    this(pointer, detail, null, null);
  }

  /** The same fault, with its pointer taken as relative to {@code base}. */
  public Fault under(String base) {
    return new Fault(base + pointer, detail, line, column);
  }
}
