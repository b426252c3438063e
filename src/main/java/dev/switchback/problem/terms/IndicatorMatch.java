package dev.switchback.problem.terms;

import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.Excerpt;
import dev.switchback.problem.json.Node;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the indicators of every matrix meet the variables by value, and not by position. A variable
 * stands for the value of the first indicator that multiplied it, or else for the one in its name.
 */
final class IndicatorMatch {
  private final Variables variables;
  private final Map<Integer, Category> met = new HashMap<>();

  private record Category(String column, String value) {}

  IndicatorMatch(Variables variables) {
    this.variables = variables;
  }

  /** The matrix with the indicators that the placement's variables stand for. */
  Excerpt.WithIndicators align(Excerpt.WithIndicators given, Placement placement, Node node) {
    Excerpt.WithIndicators matrix = given;
    for (int g = 0; g < given.indicators().size(); g++) {
      Excerpt.Indicators group = matrix.indicators().get(g);
      List<Category> expected = expected(group, placement);
      if (expected.isEmpty()) {
        continue;
      }
      String column = expected.get(0).column();
      List<String> values = expected.stream().map(Category::value).toList();
      if (values.equals(group.values()) && !met.containsKey(placement.variable(group.first()))) {
        // The variables may have their names from this very matrix, which then has met no other.
        continue;
      }
      if (column.equalsIgnoreCase(group.column())
          || !Collections.disjoint(Set.copyOf(values), group.values())) {
        matrix = matrix.withValues(group, values);
      } else {
        node.warn(
            "The values of the column %s meet the variables of those of %s by position, since the two share none. If they need variables of their own, choose those with \"over\"."
                .formatted(Spelling.quote(group.column()), Spelling.quote(column)));
      }
    }
    if (matrix.columns() == placement.size()) {
      matrix.indicators().forEach(group -> remember(group, placement));
    }
    return matrix;
  }

  private void remember(Excerpt.Indicators group, Placement placement) {
    for (int k = 0; k < group.values().size(); k++) {
      met.putIfAbsent(
          placement.variable(group.first() + k),
          new Category(group.column(), group.values().get(k)));
    }
  }

  /** The run of variables, from the group's place on, that stand for one column's values. */
  private List<Category> expected(Excerpt.Indicators group, Placement placement) {
    Set<Category> run = new LinkedHashSet<>();
    String column = null;
    for (int position = group.first(); position < placement.size(); position++) {
      Category category = category(placement.variable(position), group);
      if (category == null
          || (column != null && !column.equals(category.column()))
          || !run.add(category)) {
        break;
      }
      column = category.column();
    }
    return List.copyOf(run);
  }

  private @Nullable Category category(int variable, Excerpt.Indicators group) {
    List<String> names = variables.names();
    String prefix = group.column() + "=";
    if (names == null || met.containsKey(variable) || !names.get(variable).startsWith(prefix)) {
      return met.get(variable);
    }
    String value = names.get(variable).substring(prefix.length());
    // Where two variables would have one name, the later has its index appended.
    String plain = value.replaceFirst("(_" + variable + ")+$", "");
    boolean repeat =
        !plain.equals(value)
            && variables.indexOf(prefix + plain) >= 0
            && !group.values().contains(value);
    return new Category(group.column(), repeat ? plain : value);
  }
}
