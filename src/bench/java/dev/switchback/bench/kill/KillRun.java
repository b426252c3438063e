package dev.switchback.bench.kill;

import static dev.switchback.SampleJobs.JOBS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import dev.switchback.ServiceProcess;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Kills a service on loopback at random moments while clients work, and fails if anything that it
 * acknowledged is lost or doubled. Arguments: the number of kills, the most minutes, and the store.
 */
public final class KillRun {
  /** One kill in so many falls into the start, with its migration and recovery. */
  private static final int ONE_IN_START = 6;

  /** Times are the service's processor time, so a busy machine does not move the kills earlier. */
  private static final int LONGEST_LIFE_MILLIS = 3000;

  private final Random random = new Random();
  private final Target target = new Target();
  private final Path folder = Database.temporaryDirectory();
  private final String[] settings;
  private final String classPath;
  private volatile boolean over;

  private KillRun(Database database) {
    settings =
        new String[] {
          database.newStore(),
          "switchback.workers=3",
          "switchback.max-crashes=1000",
          "springdoc.api-docs.enabled=false",
          "springdoc.swagger-ui.enabled=false"
        };
    classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> new File(entry).isDirectory() ? asJar(entry) : entry)
            .collect(Collectors.joining(File.pathSeparator));
  }

  public static void main(String[] arguments) {
    int kills = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
    int minutes = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 60;
    Database database = arguments.length > 2 ? Database.valueOf(arguments[2]) : Database.SQLITE;
    new KillRun(database).run(kills, Instant.now().plus(Duration.ofMinutes(minutes)));
  }

  /** The JVM shares classes between starts only if they come from jars. */
  private String asJar(String classes) {
    String jar = Database.temporaryDirectory().resolve("classes.jar").toString();
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", jar, "-C", classes, ".");
    return jar;
  }

  private ServiceProcess start(String archiveOption) {
    return ServiceProcess.ofClassPath(
        classPath, archiveOption + folder.resolve("classes.jsa"), settings);
  }

  private void run(int kills, Instant deadline) {
    List<Actor> actors;
    try (ServiceProcess first = start("-XX:ArchiveClassesAtExit=")) {
      target.set(first.api());
      actors =
          List.of(
              new Submitter(target),
              new Uploader(target),
              new RoundPlayer(target),
              new ProgressWatcher(target));
      actors.subList(0, 3).forEach(Actor::act);
      target.set(null);
      first.stop();
    }
    List<CompletableFuture<Void>> work = actors.stream().map(this::keepActing).toList();
    int done = 0;
    long startMillis = 0;
    while (done < kills
        && Instant.now().isBefore(deadline)
        && work.stream().noneMatch(Future::isDone)) {
      startMillis = liveAndDie(startMillis);
      if (++done % 10 == 0) {
        System.out.printf("%d kills, %d ms of processor time a start%n", done, startMillis);
      }
    }
    over = true;
    try (ServiceProcess last = start("-XX:SharedArchiveFile=")) {
      target.set(last.api());
      work.forEach(CompletableFuture::join);
      actors.forEach(actor -> System.out.println(actor.verify(last.api())));
      assertThat(Target.all(last.api(), JOBS))
          .noneMatch(job -> job.path("state").asString().equals("FAILED"));
    }
    System.out.printf(
        "Nothing was lost or doubled in %d kills. Requests cut off: %s%n", done, target.cutOff());
    assertThat(done).as("the kills within the time limit").isEqualTo(kills);
  }

  /** Takes and returns how long a start lasts. */
  private long liveAndDie(long startMillis) {
    try (ServiceProcess service = start("-XX:SharedArchiveFile=")) {
      if (startMillis > 0 && random.nextInt(ONE_IN_START) == 0) {
        runUntil(service, random.nextLong(startMillis));
        return startMillis;
      }
      target.set(service.api());
      long ready = service.processorMillis();
      runUntil(service, ready + random.nextInt(LONGEST_LIFE_MILLIS));
      target.set(null);
      service.kill();
      assertThat(service.log()).doesNotContain("ERROR ");
      return ready;
    }
  }

  private static void runUntil(ServiceProcess service, long processorMillis) {
    Instant latest = Instant.now().plusSeconds(60);
    while (service.processorMillis() < processorMillis && Instant.now().isBefore(latest)) {
      Target.pause(5);
    }
  }

  private CompletableFuture<Void> keepActing(Actor actor) {
    return CompletableFuture.runAsync(
        () -> {
          while (!over) {
            actor.act();
          }
        },
        task -> {
          Thread thread = new Thread(task);
          thread.setDaemon(true);
          thread.start();
        });
  }
}
