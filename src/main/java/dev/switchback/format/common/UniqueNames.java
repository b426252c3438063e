package dev.switchback.format.common;

import dev.switchback.format.Table;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes a file's column names usable: none empty and no two alike. */
public final class UniqueNames {
  private UniqueNames() {}

  public static List<String> of(List<String> header, TableBuilder table) {
    List<String> names = new ArrayList<>();
    Set<String> taken = new HashSet<>(header);
    Set<String> seen = new HashSet<>();
    for (String given : header) {
      String name = given;
      if (given.isEmpty() || !seen.add(given)) {
        name = given.isEmpty() ? Table.defaultName(names.size()) : given + "_" + names.size();
        while (!taken.add(name)) {
          name += "_";
        }
        table.warn(
            "Column %s has %s, and is called %s. If it only numbers the rows, leave it out of a matrix with 'except'."
                .formatted(
                    names.size(),
                    given.isEmpty() ? "no name" : "the name of an earlier one",
                    Spelling.quote(name)));
      }
      names.add(name);
    }
    return names;
  }
}
