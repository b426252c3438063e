package dev.switchback.job;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.format.export.Export;
import dev.switchback.method.conic.Allowance;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.Spelling;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Tenant;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Compiles a job's problem again, and writes it for another solver. */
@Component
class Exports {
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final ProblemChecker checker;
  private final MemoryBudget budget;

  Exports(
      ProblemReader reader, DatasetAccess datasets, ProblemChecker checker, MemoryBudget budget) {
    this.reader = reader;
    this.datasets = datasets;
    this.checker = checker;
    this.budget = budget;
  }

  byte[] write(Tenant tenant, byte[] problem, String format) {
    Export export = Export.named(format);
    if (export == null) {
      throw new ApiException(
          HttpStatus.BAD_REQUEST,
          "The format is %s. Ask for json, mps, lp or cbf.".formatted(Spelling.quote(format)));
    }
    try (Reservation memory = new Reservation()) {
      return checker.inspect(
          reader.read(problem, datasets.of(tenant)),
          open -> export.write(open, new Allowance(() -> false, memory)).getBytes(US_ASCII));
    }
  }

  /** The sum is reserved anew, so that what can never fit is a 413 and not a 429. */
  private final class Reservation implements Allowance.Reservations, AutoCloseable {
    private MemoryBudget.Lease lease = budget.reserve(0);
    private long bytes;

    @Override
    public boolean reserve(long heapBytes, long offHeapBytes) {
      bytes += heapBytes + offHeapBytes;
      lease.close();
      lease = budget.reserve(bytes);
      return true;
    }

    @Override
    public void close() {
      lease.close();
    }
  }
}
