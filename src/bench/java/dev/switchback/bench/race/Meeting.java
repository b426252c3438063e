package dev.switchback.bench.race;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.DefaultApplicationArguments;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/** Runs the chosen heats one after another, and prints their tables. */
public final class Meeting {
  private static final List<String> OPTIONS = List.of("no-peers", "peers", "seed", "cap", "shrink");

  /** A small young generation keeps resident memory near what is in use. */
  private static final List<String> JVM =
      List.of("-Xmx8g", "-Xms64m", "-Xmn32m", "-XX:+UseSerialGC");

  private final ApplicationArguments arguments;
  private final List<Event<?>> events = Events.all(new Random());
  private final long cap;
  private final int shrink;

  private Meeting(ApplicationArguments arguments) {
    this.arguments = arguments;
    cap = Long.parseLong(option("cap", "60"));
    shrink = Integer.parseInt(option("shrink", "1"));
    List<String> keys = events.stream().map(Event::key).toList();
    if (!keys.containsAll(arguments.getNonOptionArgs())
        || !OPTIONS.containsAll(arguments.getOptionNames())) {
      throw new IllegalArgumentException(
          "The problems are " + keys + ", and the options " + OPTIONS);
    }
  }

  public static Meeting of(List<String> arguments) {
    Locale.setDefault(Locale.ROOT);
    return new Meeting(new DefaultApplicationArguments(arguments.toArray(String[]::new)));
  }

  private String option(String name, String otherwise) {
    List<String> given = arguments.getOptionValues(name);
    return given == null || given.isEmpty() ? otherwise : given.get(0);
  }

  /** Whether every answer of Switchback's stood up. */
  public boolean run() throws IOException, InterruptedException {
    List<String> chosen = arguments.getNonOptionArgs();
    Map<String, Standings> results = new LinkedHashMap<>();
    for (Event<?> event : events) {
      if (chosen.isEmpty() ? !event.key().equals(Events.COVERING) : chosen.contains(event.key())) {
        List<Finish> finishes = new ArrayList<>();
        for (String name : names(event)) {
          finishes.add(heat(event, name));
        }
        results.put(event.key(), new Standings(event.shrunk(shrink), finishes));
        results.get(event.key()).print();
      }
    }
    summarise(results);
    return results.values().stream().allMatch(standings -> standings.faults().isEmpty());
  }

  private List<String> names(Event<?> event) {
    Pattern wanted = Pattern.compile(option("peers", ""), Pattern.CASE_INSENSITIVE);
    boolean peers = !arguments.containsOption("no-peers");
    return event.entrants(arguments.containsOption("peers")).stream()
        .map(Entrant::name)
        .filter(name -> name.equals(Ours.NAME) || (peers && wanted.matcher(name).find()))
        .toList();
  }

  private Finish heat(Event<?> event, String name) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("race");
    try {
      Path file = folder.resolve("finish.json");
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(JVM);
      command.add("-Djava.io.tmpdir=" + folder);
      command.addAll(List.of("-cp", System.getProperty("java.class.path"), Heat.class.getName()));
      command.addAll(
          List.of(
              event.key(),
              name,
              option("seed", "1"),
              Long.toString(cap),
              Integer.toString(shrink),
              file.toString()));
      int status =
          new ProcessBuilder(command)
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.INHERIT)
              .start()
              .waitFor();
      return status == 0
          ? JsonMapper.shared().readValue(file, Finish.class)
          : new Finish(name, 0, 0, 0, 0, null, null, Answer.none("exit status " + status));
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private void summarise(Map<String, Standings> results) {
    System.out.printf("%n| Problem | Gap | Switchback, s | Fastest peer | Its time, s | Ratio |%n");
    System.out.println("|---|--:|--:|---|--:|--:|");
    List<Double> linear = new ArrayList<>();
    for (Standings standings : results.values()) {
      Event<?> event = standings.event();
      double ours = standings.ours().seconds();
      Finish peer = standings.fastestPeer(cap).orElse(null);
      System.out.printf(
          "| %s | %.0e | %.3f | %s |%n",
          event.heading(),
          event.gap(),
          ours,
          peer == null
              ? "| |"
              : "%s | %.3f | %.2f".formatted(peer.name(), peer.seconds(), peer.seconds() / ours));
      if (peer != null && event.isLinear()) {
        linear.add(peer.seconds() / ours);
      }
    }
    linear.stream()
        .mapToDouble(Math::log)
        .average()
        .ifPresent(
            mean ->
                System.out.printf(
                    "%nGeometric mean of %d ratios to general solvers: %.1f%n",
                    linear.size(), Math.exp(mean)));
    if (results.containsKey(Events.QUANTILE) && results.containsKey(Events.QUANTILE_TENTH)) {
      Finish whole = results.get(Events.QUANTILE).ours();
      Finish tenth = results.get(Events.QUANTILE_TENTH).ours();
      System.out.printf(
          "%nTen times the rows take %.1f times the time and %.1f times the added memory.%n",
          whole.seconds() / tenth.seconds(), (double) whole.addedBytes() / tenth.addedBytes());
    }
  }
}
