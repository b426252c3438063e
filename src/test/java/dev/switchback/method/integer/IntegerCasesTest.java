package dev.switchback.method.integer;

import dev.switchback.CaseFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class IntegerCasesTest {
  @TestFactory
  Stream<DynamicTest> cases() {
    return CaseFile.tests("integers.json");
  }
}
