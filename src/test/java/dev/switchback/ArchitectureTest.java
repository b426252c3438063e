package dev.switchback;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> CORE =
      List.of("linalg", "function", "geometry", "method", "solve");

  /** Each package may use only those before it. */
  private static final List<String> ORDER =
      Stream.concat(
              CORE.stream(),
              Stream.of(
                  "problem", "format", "store", "web", "dataset", "job", "study", "example",
                  "page"))
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.switchback");

  @Test
  void everyPackageHasItsPlaceInTheOrder() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .filteredOn(name -> !name.equals("dev.switchback"))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(name.split("\\.")[2]).isIn(ORDER));
  }

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    for (int i = 1; i < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ORDER.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ORDER.subList(i, ORDER.size())))
          .check(CLASSES);
    }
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

  @Test
  void onlyLinalgTouchesNativeAlgebra() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.switchback.linalg")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.nd4j..", "org.bytedeco..")
        .check(CLASSES);
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "dev.switchback." + name + "..").toArray(String[]::new);
  }
}
