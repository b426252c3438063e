package dev.switchback.formula;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Lines of text in which => parts a case from what is expected of it. */
final class Cases {
  /** The data that the cases of faults and of values use. */
  static final String TABLES =
      """
      {'t': {'table': {'km': [1, 2, 4], 'stops': [3, 1, 2], 'kind': ['van', 'bike', 'van'], 'fuel': [5, null, 7]}},
       's': {'table': {'kind': ['van', 'bike'], 'cap': [10, 20]}},
       'days': {'table': {'day': ['2020-01-03', '2020-01-01', '2020-01-02'], 'price': [12, 10, 15]}},
       'months': {'table': {'month': ['2020-03', '2020-01', '2020-02'], 'name': ['Mar', 'Jan', 'Feb'],
                            'year': [2022, 2021, 2020], '0': [12, 10, 15]}},
       'arcs': {'table': {'from': ['a', 'b', 'a', 'c'], 'to': ['b', 'c', 'c', 'a'], 'cost': [1, 1, 5, 9], 'cap': [2, 4, 4, 4]}},
       'nodes': {'table': {'name': ['c', 'b', 'a'], 'supply': [-3, 0, 3]}},
       'plan': {'table': {'site': ['Ely', 'Rye', 'Ely', 'Rye', 'Ely'], 'week': [2, 1, 1, 3, 3], 'q': [1, 2, 3, 4, 5]}},
       'caps': {'table': {'site': ['Rye', 'Ely', 'Ely', 'Ely', 'Rye'], 'week': [3, 3, 2, 1, 1], 'hours': [10, 20, 30, 40, 50]}},
       'weeks': {'table': {'week': [1, 2], 'q': [5, 6]}}, 'hours': {'table': {'week': [2, 1], 'load': [7, 8]}},
       'fiscal': {'table': {'month': ['Dec', 'Jan', 'Nov'], 'year': [2024, 2025, 2024], 'q': [1, 2, 3]}},
       'pairs': {'table': {'a': ['p', 'q'], 'b': ['q', 'p'], 'q': [1, 2]}},
       'Q': {'table': {'k': ['a', 'b'], 'b': [1, 2], 'a': [3, 4]}},
       'limits': {'table': {'most': ['inf', 3], 'least': [1, 0]}},
       'names': ['stops', 'km'], 'A': [[1, 2, 3], [4, 5, 6]], 'b': [1, 2]}""";

  private Cases() {}

  /** Each case, with a semicolon as a line's end, and the list of what follows it. */
  static Stream<Arguments> read(String file) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/dev/switchback/formula", file)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> List.of(line.split(" => ")))
        .map(
            parts ->
                Arguments.of(parts.get(0).replace("; ", "\n"), parts.subList(1, parts.size())));
  }
}
