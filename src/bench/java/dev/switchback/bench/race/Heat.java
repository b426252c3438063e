package dev.switchback.bench.race;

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

/** One entrant on one problem, in a process of its own, so that its memory is its own too. */
final class Heat {
  private static final int WARM_UP_SHARE = 20;
  private static final long LOADING_SECONDS = 120;
  private static final double WARM_UP_SECONDS = 2;

  /** Runs are repeated for this long, or this often. */
  private static final double RUN_SECONDS = 4;

  private static final int MOST_RUNS = 401;

  private final long cap;
  private final ExecutorService worker = Executors.newSingleThreadExecutor(Heat::daemon);

  private record Lap(double seconds, double processorSeconds, Answer answer) {}

  private Heat(long cap) {
    this.cap = cap;
  }

  /** The arguments are the problem's key, the entrant's name, seed, cap, shrink and a file. */
  public static void main(String[] arguments) throws InterruptedException {
    Random random = new Random(Long.parseLong(arguments[2]));
    Event<?> event =
        Events.all(random).stream()
            .filter(e -> e.key().equals(arguments[0]))
            .findAny()
            .orElseThrow();
    Finish finish =
        new Heat(Long.parseLong(arguments[3]))
            .run(event.shrunk(Integer.parseInt(arguments[4])), arguments[1]);
    JsonMapper.shared().writeValue(Path.of(arguments[5]), finish);
    // A solver that passed the cap is still running.
    Runtime.getRuntime().halt(0);
  }

  private <W extends Workload> Finish run(Event<W> event, String name) throws InterruptedException {
    Entrant<? super W> entrant =
        event.entrants(true).stream().filter(e -> e.name().equals(name)).findAny().orElseThrow();
    W workload = event.workload().apply(event.rows());
    W small = event.workload().apply(event.rows() / WARM_UP_SHARE);
    Supplier<Answer> warmUp = entrant.prepare().apply(small);
    Lap lap = time(warmUp, LOADING_SECONDS);
    System.gc();
    long before = Resident.bytes(ProcessHandle.current().pid());
    long peak = before;
    if (lap.answer.finished()) {
      median(warmUp, time(warmUp, LOADING_SECONDS), WARM_UP_SECONDS);
      Supplier<Answer> solve = entrant.prepare().apply(workload);
      lap = time(solve, cap);
      // Further runs would add the garbage of those before.
      peak = Resident.peakBytes(ProcessHandle.current().pid());
      lap = median(solve, lap, RUN_SECONDS);
    } else {
      lap = new Lap(0, 0, Answer.none("in the warm-up: " + lap.answer.note()));
    }
    double[] x = lap.answer.point() == null ? null : lap.answer.point().get();
    return new Finish(
        name,
        lap.seconds,
        lap.processorSeconds,
        peak,
        peak - before,
        x == null ? null : workload.objective(x),
        x == null ? null : workload.violation(x),
        lap.answer);
  }

  private Lap median(Supplier<Answer> solve, Lap first, double budget) throws InterruptedException {
    List<Lap> laps = new ArrayList<>();
    double spent = 0;
    for (Lap lap = first; ; lap = time(solve, cap)) {
      if (!lap.answer.finished()) {
        return lap;
      }
      laps.add(lap);
      spent += lap.seconds;
      if (spent >= budget || laps.size() == MOST_RUNS) {
        break;
      }
    }
    laps.sort(Comparator.comparingDouble(Lap::seconds));
    return laps.get((laps.size() - 1) / 2);
  }

  private Lap time(Supplier<Answer> solve, long limit) throws InterruptedException {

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
    return new Lap((System.nanoTime() - start) / 1e9, processorSeconds() - used, answer);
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
