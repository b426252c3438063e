package dev.switchback.highs;

import com.sun.jna.Native;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a helper process is started, from the packaged jar or from any class path. */
final class HelperCommand {
  /** The build puts its own platform's library here. */
  private static final Optional<String> LIBRARY =
      Stream.of("highs/libhighs.so.1", "highs/libhighs.1.dylib", "highs/highs.dll")
          .filter(name -> HelperCommand.class.getResource("/" + name) != null)
          .findFirst();

  /** A small virtual machine, which leaves no file behind when it crashes or is killed. */
  private static final List<String> OPTIONS =
      List.of(
          "-Xms4m",
          "-Xmn2m",
          "-Xss16m",
          "-XX:MaxRAMPercentage=50",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-XX:-UsePerfData",
          "-XX:+SuppressFatalErrorMessage",
          "-XX:-CreateCoredumpOnCrash",
          "--enable-native-access=ALL-UNNAMED");

  private HelperCommand() {}

  static boolean bundled() {
    return LIBRARY.isPresent();
  }

  static ProcessBuilder connectingTo(Path socket) {
    String library = LIBRARY.orElseThrow();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(OPTIONS);
    for (String folder : List.of("java.io.tmpdir", "jna.tmpdir")) {
      if (System.getProperty(folder) != null) {
        command.add("-D" + folder + "=" + System.getProperty(folder));
      }
    }
    List<String> roots =
        Stream.of(resource(HelperMain.class), resource(Native.class), library)
            .map(HelperCommand::root)
            .distinct()
            .toList();
    if (roots.stream().allMatch(root -> root.startsWith("file:"))) {
      command.add("-cp");
      command.add(
          roots.stream()
              .map(root -> Path.of(URI.create(root)).toString())
              .collect(Collectors.joining(File.pathSeparator)));
      command.add(HelperMain.class.getName());
    } else {
      // Only the packaged jar's own launcher reads the jars inside it.
      command.addAll(List.of("-cp", System.getProperty("java.class.path")));
      command.add("-Dloader.main=" + HelperMain.class.getName());
      command.add("org.springframework.boot.loader.launch.PropertiesLauncher");
    }
    command.addAll(List.of(socket.toString(), "/" + library));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // The service's own options, such as its heap and its agents, are not for the helper.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JDK_JAVA_OPTIONS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"));
    // It works on one thread, so more of glibc's arenas would only hold memory.
    builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "1");
    return builder;
  }

  private static String resource(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }

  /** The address of the folder or the jar that holds the resource. */
  private static String root(String resource) {
    URL url = Objects.requireNonNull(HelperCommand.class.getResource("/" + resource));
    String address = url.toString();
    return address
        .substring(0, address.length() - resource.length())
        .replaceFirst("^jar:(.*)!/$", "$1");
  }
}
