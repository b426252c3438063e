package dev.switchback.formula;

import dev.switchback.CaseFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Models that a language can easily misread, and models of plans. */
class SharedCasesTest {
  @TestFactory
  Stream<DynamicTest> eachModelMeansWhatItSays() {
    return CaseFile.tests("meaning.json");
  }

  @TestFactory
  Stream<DynamicTest> eachPlanHolds() {
    return CaseFile.tests("plans.json", name -> name.matches(".*(shift|keys|axes|roll|months).*"));
  }
}
