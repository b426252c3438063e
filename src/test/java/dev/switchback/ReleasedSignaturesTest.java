package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program that was written against a release still compiles and links. */
class ReleasedSignaturesTest {
  private static final Path LISTS = Path.of("src", "test", "resources", "signatures");

  static Stream<Path> releases() throws IOException {
    String release = System.getProperty("signatures.write");
    if (release != null) {
      Files.write(
          LISTS.resolve(release + ".txt"), Signatures.promisedBy(Path.of("target", "classes")));
    }
    return Files.list(LISTS).sorted();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noSignatureIsLost(Path release) throws IOException {
    assertThat(breaks(Files.readAllLines(release))).isEmpty();
  }

  @Test
  void eachKindOfBreakIsSeen() {
    assertThat(breaks(List.of("solve.Gone", "function.Loss", "  gone(): void")))
        .contains(
            "solve.Gone is gone",
            "function.Loss has lost gone(): void",
            "function.Loss now demands value(double): double");
  }

  private static List<String> breaks(List<String> lines) {
    Map<String, List<String>> promised = new LinkedHashMap<>();
    String owner = "";
    for (String line : lines) {
      if (line.startsWith(" ")) {
        promised.get(owner).add(line.strip());
      } else {
        owner = line;
        promised.put(owner, new ArrayList<>());
      }
    }
    return promised.keySet().stream().flatMap(name -> breaks(name, promised)).toList();
  }

  private static Stream<String> breaks(String name, Map<String, List<String>> promised) {
    Class<?> type = Signatures.load(name);
    if (type == null) {
      return Stream.of(name + " is gone");
    }
    List<String> own = promised.get(name);
    List<String> known = new ArrayList<>(own);
    own.stream()
        .filter(line -> line.startsWith("is "))
        .forEach(line -> known.addAll(promised.getOrDefault(line.substring(3), List.of())));
    List<String> offered = Signatures.offeredBy(type);
    return Stream.concat(
        own.stream().filter(line -> !offered.contains(line)).map(l -> name + " has lost " + l),
        Signatures.demandedBy(type).stream()
            .filter(line -> !known.contains(line))
            .map(line -> name + " now demands " + line));
  }
}
