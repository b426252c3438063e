package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.annotation.Testable;

/** Finds tests that the build would leave out without failing. */
class TestSelectionTest {
  private static final List<JavaMethod> TESTS =
      new ClassFileImporter()
              .withImportOption(ImportOption.Predefined.ONLY_INCLUDE_TESTS)
              .importPackages("dev.switchback")
              .stream()
              .flatMap(type -> type.getMethods().stream())
              .filter(method -> method.isMetaAnnotatedWith(Testable.class))
              .toList();

  @Test
  void everyTestIsInAClassThatMavenRuns() {
    assertThat(TESTS)
        .extracting(test -> test.getOwner().getName())
        .isNotEmpty()
        .allMatch(name -> name.matches(".*(Test|IT)(\\$.*)?"));
  }

  /** jqwik skips a property that has JUnit's tag, and each ignores the other's on a class. */
  @Test
  void everyTestIsTaggedByItsOwnFramework() {
    assertThat(TESTS)
        .filteredOn(
            test -> {
              var foreign =
                  test.isMetaAnnotatedWith(Property.class)
                      ? org.junit.jupiter.api.Tag.class
                      : net.jqwik.api.Tag.class;
              return test.isAnnotatedWith(foreign) || test.getOwner().isAnnotatedWith(foreign);
            })
        .isEmpty();
  }
}
