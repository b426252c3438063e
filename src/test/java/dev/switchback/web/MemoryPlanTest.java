package dev.switchback.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.problem.Memory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryPlanTest {
  private static final long MEGABYTE = 1 << 20;

  @ParameterizedTest
  @CsvSource({"512, 128", "512, 160", "1024, 358", "8192, 2867", "65536, 1024"})
  void theSharesFitTheContainer(long limit, long heap) {
    MemoryPlan plan = MemoryPlan.within(limit * MEGABYTE, heap * MEGABYTE);
    long shares = plan.solving() + plan.cache() + plan.checking() + plan.reuse();
    assertThat(shares).isLessThan((limit - heap - 256) * MEGABYTE);
    assertThat(plan.solving()).isBetween(8 * MEGABYTE, heap * MEGABYTE);
  }

  @Test
  void matricesHaveALimitOfTheirOwn() {
    MemoryBudget budget = new MemoryBudget(100, 70, 30);
    assertThatThrownBy(() -> budget.reserve(new Memory(0, 31))).hasMessageContaining("container");
    budget.reserve(new Memory(10, 20));
    assertThat(budget.tryReserve(new Memory(0, 11))).isEmpty();
    assertThat(budget.tryReserve(new Memory(60, 10))).isPresent();
  }
}
