package dev.switchback.bench;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.ServiceProcess;
import dev.switchback.formula.ExpandingModels;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import tools.jackson.databind.json.JsonMapper;

/**
 * Models that expand. {@code recursion} compiles 60 steps beside 6. {@code service} posts -Dmodels
 * seeded ones to a process with a heap of 1 GB, while its health is asked for.
 */
public final class Expansion {
  private static final int MODELS = Integer.getInteger("models", 2000);
  private static final int SEED = Integer.getInteger("seed", 0);
  private static final int ROUNDS = 1500;
  private static final double SLOW_SECONDS = 5;

  private Expansion() {}

  public static void main(String[] arguments) throws InterruptedException {
    Locale.setDefault(Locale.ROOT);
    List<String> parts =
        arguments.length == 0 ? List.of("recursion", "service") : List.of(arguments);
    if (parts.contains("recursion")) {
      recursion();
    }
    if (parts.contains("service")) {
      service();
    }
  }

  private static void recursion() {
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int[] steps = {6, 60};
    double[] seconds = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] bytes = seconds.clone();
    for (int round = 0; round < 2 * ROUNDS; round++) {
      int k = round % 2;
      byte[] request =
          JsonMapper.shared()
              .writeValueAsBytes(Map.of("model", ExpandingModels.recursion(steps[k])));
      long allocated = threads.getCurrentThreadAllocatedBytes();
      long began = System.nanoTime();
      reader.read(request, Datasets.NONE).openUnplanned().close();
      seconds[k] = Math.min(seconds[k], (System.nanoTime() - began) / 1e9);
      bytes[k] =
          Math.min(bytes[k], (double) (threads.getCurrentThreadAllocatedBytes() - allocated));
    }
    System.out.printf(
        "Recursion: 6 steps %.2f ms and %.0f KB allocated, 60 steps %.2f ms and %.0f KB; ratios %.1f and %.1f%n",
        1e3 * seconds[0],
        bytes[0] / 1e3,
        1e3 * seconds[1],
        bytes[1] / 1e3,
        seconds[1] / seconds[0],
        bytes[1] / bytes[0]);
  }

  private static void service() throws InterruptedException {
    try (ServiceProcess service =
        new ServiceProcess(List.of("-Xmx1g"), Database.SQLITE.newStore())) {
      Api api = service.api();
      Health health = new Health(api);
      health.start();
      Map<String, Integer> outcomes = new TreeMap<>();
      double slowest = 0;
      double busiest = 0;
      for (int seed = SEED; seed < SEED + MODELS; seed++) {
        long began = System.nanoTime();
        long processor = service.processorMillis();
        Reply reply = api.post("/api/v1/jobs?wait=60", ExpandingModels.request(seed));
        double seconds = (System.nanoTime() - began) / 1e9;
        double used = (service.processorMillis() - processor) / 1e3;
        String outcome =
            reply.status() == 200 ? reply.json().get("state").asString() : "HTTP " + reply.status();
        outcome +=
            reply.status() == 413 && !reply.json().at("/errors/0/line").isNumber()
                ? " without a line"
                : "";
        outcomes.merge(outcome, 1, Integer::sum);
        slowest = Math.max(slowest, seconds);
        busiest = Math.max(busiest, used);
        if (seconds > SLOW_SECONDS || !List.of("FINISHED", "HTTP 413").contains(outcome)) {
          System.out.printf(
              "Seed %d: %s after %.1f s, with %.1f s of processor time: %.200s%n",
              seed, outcome, seconds, used, reply.text());
        }
        if (reply.status() == 200) {
          api.delete("/api/v1/jobs/" + reply.id());
        }
      }
      health.ended = true;
      health.join();
      System.out.printf(
          "%s; the slowest took %.1f s, and the most processor time was %.1f s. Health failed %d times, and took at most %.2f s. Out of memory: %s%n",
          outcomes,
          slowest,
          busiest,
          health.failures,
          health.slowest,
          service.log().contains("OutOfMemory") || service.log().contains("out of memory"));
    }
  }

  private static final class Health extends Thread {
    private final Api api;
    private volatile boolean ended;
    private int failures;
    private double slowest;

    Health(Api api) {
      this.api = api;
      setDaemon(true);
    }

    @Override
    public void run() {
      while (!ended) {
        long began = System.nanoTime();
        try {
          failures += api.get("/actuator/health/liveness").status() == 200 ? 0 : 1;
        } catch (RuntimeException e) {
          failures++;
        }
        slowest = Math.max(slowest, (System.nanoTime() - began) / 1e9);
        LockSupport.parkNanos(250_000_000);
      }
    }
  }
}
