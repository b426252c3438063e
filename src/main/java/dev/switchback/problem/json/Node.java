package dev.switchback.problem.json;

import dev.switchback.problem.fault.Words;
import org.jspecify.annotations.Nullable;

/** A JSON value at its place in a document. */
public record Node(Json json, String pointer, Reading reading) {
  /** The named member, which is null if absent. */
  public Node member(String name) {
    Json member = json instanceof Json.Members members ? members.byName().get(name) : null;
    return new Node(
        member == null ? Json.Literal.NULL : member,
        pointer + "/" + name.replace("~", "~0").replace("/", "~1"),
        reading);
  }

  /** Whether the named member is written, as null. */
  public boolean holdsNull(String name) {
    return json instanceof Json.Members members && members.byName().get(name) == Json.Literal.NULL;
  }

  public Node item(int index) {
    Json item = json instanceof Json.Items items ? items.get(index) : json;
    return new Node(item, json instanceof Json.Items ? pointer + "/" + index : pointer, reading);
  }

  public boolean isNull() {
    return json == Json.Literal.NULL;
  }

  /** The number, or NaN if this is none. */
  public double number() {
    if (json instanceof Json.Whole whole) {
      return (double) whole.value();
    }
    return json instanceof Json.Real real ? real.value() : Double.NaN;
  }

  /** Records a fault here, and returns null for the value that could not be read. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // Null is of every type.
  public <T> @Nullable T fault(String detail) {
    reading.faults().add(pointer, detail);
    return null;
  }

  /** Records a warning about this place. */
  public void warn(String warning) {
    reading.warnings().add(pointer + ": " + warning);
  }

  /** Records that something else is needed here. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // Null is of every type.
  public <T> @Nullable T expected(String needed) {
    boolean quoted = json instanceof Json.Text text && text.value().matches("[-+.0-9eE]{1,30}");
    String remedy = quoted && needed.contains("number") ? " Write numbers without quotes." : "";
    return fault("Found " + json.describe() + ", but this must be " + needed + "." + remedy);
  }

  /** Whether a count is within its limit. If not, that is recorded. */
  public boolean within(double count, int limit, String nouns) {
    if (count > limit) {
      reading
          .faults()
          .addTooLarge(
              pointer,
              "This makes %s %s, and the limit is %s. Use fewer, or ask the operator to raise the limit."
                  .formatted(Words.number(count), nouns, limit));
    }
    return count <= limit;
  }
}
