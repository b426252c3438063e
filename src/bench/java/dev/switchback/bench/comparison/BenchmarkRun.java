package dev.switchback.bench.comparison;

import com.sun.management.OperatingSystemMXBean;
import dev.switchback.Resident;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import tools.jackson.databind.json.JsonMapper;

/** One solver on one problem, in a process of its own, so that its memory is its own too. */
final class BenchmarkRun {
  private static final int WARM_UP_SHARE = 20;
  private static final long LOADING_SECONDS = 120;
  private static final double WARM_UP_SECONDS = 2;

  /** Runs are repeated for this long, or this often. */
  private static final double RUN_SECONDS = 4;

  private static final int MOST_RUNS = 401;

  private final long cap;
  private final ExecutorService worker = Executors.newSingleThreadExecutor(BenchmarkRun::daemon);

  private record Timing(double seconds, double processorSeconds, Answer answer) {}

  private BenchmarkRun(long cap) {
    this.cap = cap;
  }

  /** The arguments are the problem's key, the solver's name, seed, cap, shrink and a file. */
  public static void main(String[] arguments) throws InterruptedException {
    Random random = new Random(Long.parseLong(arguments[2]));
    BenchmarkCase<?> problem =
        BenchmarkCases.all(random).stream()
            .filter(e -> e.key().equals(arguments[0]))
            .findAny()
            .orElseThrow();
    RunFigures run =
        new BenchmarkRun(Long.parseLong(arguments[3]))
            .run(problem.shrunk(Integer.parseInt(arguments[4])), arguments[1]);
    JsonMapper.shared().writeValue(Path.of(arguments[5]), run);
    // A solver that passed the cap is still running.
    Runtime.getRuntime().halt(0);
  }

  private <W extends Workload> RunFigures run(BenchmarkCase<W> problem, String name)
      throws InterruptedException {
    TimedSolver<? super W> solver =
        problem.solvers(true).stream().filter(e -> e.name().equals(name)).findAny().orElseThrow();
    W workload = problem.workload().apply(problem.rows());
    W small = problem.workload().apply(problem.rows() / WARM_UP_SHARE);
    Supplier<Answer> warmUp = solver.prepare().apply(small);
    Timing timing = time(warmUp, LOADING_SECONDS);
    System.gc();
    long before = Resident.bytes(ProcessHandle.current().pid());
    long peak = before;
    if (timing.answer.finished()) {
      median(warmUp, time(warmUp, LOADING_SECONDS), WARM_UP_SECONDS);
      Supplier<Answer> solve = solver.prepare().apply(workload);
      timing = time(solve, cap);
      // Further runs would add the garbage of those before.
      peak = Resident.peakBytes(ProcessHandle.current().pid());
      timing = median(solve, timing, RUN_SECONDS);
    } else {
      timing = new Timing(0, 0, Answer.none("in the warm-up: " + timing.answer.note()));
    }
    double[] x = timing.answer.point() == null ? null : timing.answer.point().get();
    return new RunFigures(
        name,
        timing.seconds,
        timing.processorSeconds,
        peak,
        peak - before,
        x == null ? null : workload.objective(x),
        x == null ? null : workload.violation(x),
        timing.answer);
  }

  private Timing median(Supplier<Answer> solve, Timing first, double budget)
      throws InterruptedException {
    List<Timing> timings = new ArrayList<>();
    double spent = 0;
    for (Timing timing = first; ; timing = time(solve, cap)) {
      if (!timing.answer.finished()) {
        return timing;
      }
      timings.add(timing);
      spent += timing.seconds;
      if (spent >= budget || timings.size() == MOST_RUNS) {
        break;
      }
    }
    timings.sort(Comparator.comparingDouble(Timing::seconds));
    return timings.get((timings.size() - 1) / 2);
  }

  private Timing time(Supplier<Answer> solve, long limit) throws InterruptedException {

    double used = processorSeconds();
    long start = System.nanoTime();
    Future<Answer> task = worker.submit(solve::get);
    Answer answer;
    try {
      answer = task.get(limit, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      answer = Answer.none("stopped at the cap");
    } catch (ExecutionException e) {
      answer = Answer.none(e.getCause().toString());
    }
    return new Timing((System.nanoTime() - start) / 1e9, processorSeconds() - used, answer);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  private static double processorSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }
}
