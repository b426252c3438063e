package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A program that was written against release 0.1.0 still links. Each line of the list is a public
 * type of that release, a tab, and one of its members as {@code javap} prints it.
 */
@Tag("slow")
class ReleasedSignaturesTest {
  private static final String MODIFIERS =
      "\\b(public|protected|final|abstract|default|synchronized) ";

  private final Map<Class<?>, Set<String>> known = new HashMap<>();

  @Test
  void everyReleasedSignatureRemains() throws IOException, ClassNotFoundException {
    List<String> lost = new ArrayList<>();
    List<String> released;
    try (InputStream in = getClass().getResourceAsStream("released-signatures.txt")) {
      released = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    for (String line : released) {
      String[] parts = line.split("\t");
      Class<?> type = Class.forName(parts[0], false, getClass().getClassLoader());
      if (!Modifier.isPublic(type.getModifiers())
          || !(parts[1].equals("exists") || members(type).contains(parts[1]))) {
        lost.add(line);
      }
    }
    assertThat(released).hasSizeGreaterThan(1000);
    assertThat(lost).isEmpty();
  }

  /** The type's own members, and those that it inherits within the project. */
  private Set<String> members(Class<?> type) {
    if (type == null || !type.getName().startsWith("dev.switchback.")) {
      return Set.of();
    }
    if (!known.containsKey(type)) {
      StringWriter text = new StringWriter();
      String file = type.getResource("/" + type.getName().replace('.', '/') + ".class").toString();
      ToolProvider.findFirst("javap")
          .orElseThrow()
          .run(new PrintWriter(text, true), new PrintWriter(text, true), "-protected", file);
      Set<String> all = new HashSet<>(members(type.getSuperclass()));
      Arrays.stream(type.getInterfaces()).forEach(parent -> all.addAll(members(parent)));
      text.toString().lines().forEach(line -> all.add(line.strip().replaceAll(MODIFIERS, "")));
      known.put(type, all);
    }
    return known.get(type);
  }
}
