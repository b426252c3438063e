package dev.switchback.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.web.MemoryBudget;
import java.util.List;
import org.junit.jupiter.api.Test;

class IdleSessionsTest {
  private static ProblemDraft draft() {
    return new ProblemReader(SizeLimits.DEFAULT)
        .read("{\"variables\": 2}".getBytes(UTF_8), Datasets.NONE);
  }

  @Test
  void theLongestIdleGiveWayAndOnlyIfThatIsEnough() {
    long each = draft().memory().totalBytes();
    MemoryBudget budget = new MemoryBudget(3 * each, 3 * each);
    try (IdleSessions idle = new IdleSessions(budget)) {
      List.of("a", "b", "c").forEach(id -> idle.put(id, new Session(draft(), budget)));
      idle.put("a", idle.take("a").orElseThrow());

      MemoryBudget.Lease job = budget.reserve(1);
      assertThat(idle.take("b")).isEmpty();
      assertThat(budget.tryReserve(new Memory(3 * each, 0))).isEmpty();
      assertThat(budget.reserved()).isEqualTo(2 * each + 1);
      job.close();
    }
    assertThat(budget.reserved()).isZero();
  }
}
