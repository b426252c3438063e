package dev.switchback.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.web.Tenant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class TurnsTest {
  private static final Tenant ANN = new Tenant("ann");
  private static final Tenant BOB = new Tenant("bob");

  @Test
  void aTenantWithManyCallsDoesNotKeepAnotherWaiting() throws InterruptedException {
    Turns turns = new Turns(1, 3, tenant -> Integer.MAX_VALUE);
    List<Tenant> order = new CopyOnWriteArrayList<>();
    List<Thread> callers = new ArrayList<>();
    assertThat(turns.enter(ANN, Duration.ZERO)).isTrue();
    for (Tenant tenant : List.of(ANN, ANN, ANN, BOB)) {
      Thread caller = new Thread(() -> takeTurn(turns, tenant, order));
      callers.add(caller);
      caller.start();
      await().pollInterval(Duration.ofMillis(2)).until(() -> turns.waiting() == callers.size());
    }
    assertThat(turns.enter(ANN, Duration.ofDays(1)))
        .as("past her share of the waiting room")
        .isFalse();
    turns.leave(ANN);
    for (Thread caller : callers) {
      caller.join();
    }
    assertThat(order).containsExactly(BOB, ANN, ANN, ANN);
  }

  @Test
  void aTenantsOwnLimitLeavesPlacesToOthers() throws InterruptedException {
    Turns turns = new Turns(2, 3, tenant -> 1);
    assertThat(turns.enter(ANN, Duration.ZERO)).isTrue();
    assertThat(turns.enter(ANN, Duration.ZERO)).isFalse();
    assertThat(turns.enter(BOB, Duration.ZERO)).isTrue();
  }

  private static void takeTurn(Turns turns, Tenant tenant, List<Tenant> order) {
    try {
      if (turns.enter(tenant, Duration.ofMinutes(1))) {
        order.add(tenant);
        turns.leave(tenant);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
