package dev.switchback.study;

import dev.switchback.problem.Memory;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemException;
import dev.switchback.solve.Dialogue;
import dev.switchback.solve.Evaluation;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Refusal;
import dev.switchback.web.ApiError;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** A study in memory, with the memory that was set aside for it. It serves one thread at a time. */
final class Session implements AutoCloseable {
  private final MemoryBudget budget;
  private final List<MemoryBudget.Lease> leases = new ArrayList<>();
  private final OpenProblem opened;
  private Memory memory = Memory.NONE;
  private long reservedForClient;
  private @Nullable Dialogue dialogue;
  private long round = 1;

  Session(ProblemDraft draft, MemoryBudget budget) {
    this.budget = budget;
    reserve(draft.memory());
    try {
      opened = draft.openStudy();
    } catch (RuntimeException | Error e) {
      leases.forEach(MemoryBudget.Lease::close);
      throw e;
    }
  }

  private void reserve(Memory more) {
    leases.add(borrow(more));
    memory = memory.plus(more);
  }

  /** Memory beside the session's own, which the caller gives back. */
  MemoryBudget.Lease borrow(Memory more) {
    budget.checkEverFits(memory.plus(more));
    return budget.reserve(more);
  }

  Memory memory() {
    return memory;
  }

  Problem problem() {
    return opened.problem();
  }

  /** The round that it takes next. */
  long round() {
    return round;
  }

  Dialogue dialogue() {
    if (dialogue == null) {
      try {
        dialogue = Dialogue.begin(problem());
      } catch (Refusal refusal) {
        throw new ProblemException(refusal);
      }
    }
    return dialogue;
  }

  /** Jumps to a state that was saved before the given round. */
  void restore(long nextRound, byte[] state) {
    replace(Dialogue.restore(problem(), state));
    round = nextRound;
  }

  void play(Evaluation evaluation) {
    long more = Dialogue.memoryBytes(evaluation) - reservedForClient;
    if (more > 0) {
      reserve(new Memory(more, 0));
      reservedForClient += more;
    }
    if (round == 1 && evaluation.constraints() != dialogue().constraints()) {
      replace(beginWith(evaluation.constraints()));
    }
    dialogue().play(evaluation);
    round++;
  }

  private Dialogue beginWith(int constraints) {
    try {
      return Dialogue.begin(problem(), constraints);
    } catch (Refusal refusal) {
      String remedy = "The study's settings do not suit them. Start a new study that fixes %s. %s";
      throw new ApiException(
          HttpStatus.UNPROCESSABLE_CONTENT,
          refusal.faults().stream()
              .map(fault -> remedy.formatted(fault.pointer(), fault.detail()))
              .map(detail -> new ApiError("/constraints", detail))
              .toList());
    }
  }

  private void replace(@Nullable Dialogue other) {
    if (dialogue != null) {
      dialogue.close();
    }
    dialogue = other;
  }

  @Override
  public void close() {
    try (opened) {
      replace(null);
    } finally {
      leases.forEach(MemoryBudget.Lease::close);
    }
  }
}
