package dev.switchback.problem.json;

import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A parsed JSON value. The numbers of a list are held in one primitive array. */
public sealed interface Json {
  /** The value in a few words, for a message. */
  String describe();

  /** An object. */
  record Members(Map<String, Json> byName) implements Json {
    @Override
    public String describe() {
      return "an object";
    }
  }

  /**
   * A list.
   *
   * @param numbers the entries that are numbers, by position; empty if there are none
   * @param others the other entries, by position; empty if there are none
   */
  record Items(double[] numbers, @Nullable Json[] others) implements Json {
    public int size() {
      return Math.max(numbers.length, others.length);
    }

    public boolean isNumber(int index) {
      return others.length == 0 || others[index] == null;
    }

    public Json get(int index) {
      Json other = others.length == 0 ? null : others[index];
      return other == null ? new Real(numbers[index]) : other;
    }

    @Override
    public String describe() {
      return size() == 0 ? "an empty list" : "a list of " + Words.count(size(), "entry");
    }
  }

  /** A number, which may not be finite. */
  record Real(double value) implements Json {
    @Override
    public String describe() {
      return Double.isInfinite(value) ? "a number beyond ±1.8e308" : Words.number(value);
    }
  }

  /** A whole number outside a list, kept exact because a seed has more digits than a double. */
  record Whole(long value) implements Json {
    @Override
    public String describe() {
      return Long.toString(value);
    }
  }

  /** A string. */
  record Text(String value) implements Json {
    @Override
    public String describe() {
      return "the text " + Spelling.quote(value);
    }
  }

  /** The three literals. */
  enum Literal implements Json {
    TRUE,
    FALSE,
    NULL;

    @Override
    public String describe() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
