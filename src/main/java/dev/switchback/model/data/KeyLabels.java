package dev.switchback.model.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A key of several columns as one label, a/b. A slash or a backslash within a value has a backslash
 * before it, so that the values can be told apart again.
 */
public final class KeyLabels {
  private KeyLabels() {}

  public static String join(List<String> values) {
    return values.stream()
        .map(value -> value.replace("\\", "\\\\").replace("/", "\\/"))
        .collect(Collectors.joining("/"));
  }

  public static List<String> split(String label) {
    List<String> values = new ArrayList<>();
    StringBuilder value = new StringBuilder();
    boolean escaped = false;
    for (int k = 0; k < label.length(); k++) {
      char next = label.charAt(k);
      if (next == '/' && !escaped) {
        values.add(value.toString());
        value.setLength(0);
      } else if (next != '\\' || escaped) {
        value.append(next);
      }
      escaped = next == '\\' && !escaped;
    }
    values.add(value.toString());
    return values;
  }
}
