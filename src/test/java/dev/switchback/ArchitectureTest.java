package dev.switchback;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> CORE =
      List.of("linalg", "function", "geometry", "method", "verify", "solve", "model");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.switchback");

  /** Each package's line in the order. */
  private static Map<String, Integer> ranks() throws IOException {
    Map<String, Integer> ranks = new HashMap<>();
    try (InputStream in = ArchitectureTest.class.getResourceAsStream("packages.txt")) {
      List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
      for (int i = 0; i < lines.size(); i++) {
        if (!lines.get(i).isBlank() && !lines.get(i).startsWith("#")) {
          for (String name : lines.get(i).split(" +")) {
            ranks.put("dev.switchback." + name, i);
          }
        }
      }
    }
    return ranks;
  }

  @Test
  void everyPackageHasItsPlaceInTheOrder() throws IOException {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .filteredOn(name -> !name.equals("dev.switchback"))
        .containsExactlyInAnyOrderElementsOf(
            ranks().keySet().stream().filter(name -> !name.matches(".*\\.[A-Z]\\w*")).toList());
  }

  @Test
  void packagesUseOnlyThoseBeforeThem() throws IOException {
    Map<String, Integer> ranks = ranks();
    Set<String> backward = new TreeSet<>();
    for (JavaClass user : CLASSES) {
      int own = rank(user, ranks, Integer.MAX_VALUE);
      user.getDirectDependenciesFromSelf().stream()
          .map(Dependency::getTargetClass)
          .filter(used -> rank(used, ranks, -1) > own)
          .forEach(used -> backward.add(user.getName() + " uses " + used.getName()));
    }
    assertThat(backward).isEmpty();
  }

  @Test
  void theMathematicsKnowsNothingOfSpringJsonOrSql() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(CORE))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.springframework..",
            "jakarta..",
            "io.swagger..",
            "..jackson..",
            "java.sql..",
            "javax.sql..")
        .check(CLASSES);
  }

  /** A model sees data only through the datasets that its own request was given. */
  @Test
  void aModelReachesNoFileSocketOrClass() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.switchback.formula..", "dev.switchback.model..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io\\.\\w*File|nio\\.(file|channels)|net|sql|lang\\.(reflect|Process|ClassLoader)).*|javax\\..*|org\\.springframework\\..*")
        .orShould()
        .callMethod(Class.class, "forName", String.class)
        .check(CLASSES);
  }

  @Test
  void onlyLinalgTouchesNativeAlgebra() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.switchback.linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.nd4j..", "org.bytedeco..")
        .check(CLASSES);
  }

  /** The line of the type's top-level class, if it has one, and otherwise that of its package. */
  private static int rank(JavaClass type, Map<String, Integer> ranks, int absent) {
    String topLevel = type.getBaseComponentType().getName().replaceFirst("\\$.*", "");
    return ranks.getOrDefault(topLevel, ranks.getOrDefault(type.getPackageName(), absent));
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "dev.switchback." + name + "..").toArray(String[]::new);
  }
}
