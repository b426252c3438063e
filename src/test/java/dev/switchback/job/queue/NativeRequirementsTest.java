package dev.switchback.job.queue;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.switchback.Database;
import dev.switchback.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/**
 * Reads the needs of the bundled libraries with readelf. {@code -Dnatives=folder} checks the jars
 * of another Linux platform in place of this one's.
 */
@Tag("slow")
class NativeRequirementsTest {
  /** What glibc and the Java image's libstdc++6 bring. */
  private static final String IN_THE_BASE_IMAGE =
      "(libc|libm|libdl|libpthread|ld-linux.*|libstdc\\+\\+|libgcc_s)\\.so.*";

  /** JavaCPP gives this name to libopenblas. */
  private static final String ALIAS = "libopenblas_nolapack.so.0";

  @Test
  void theStatedNeedsAreThoseOfTheLibraries() throws IOException {
    Path folder = Database.temporaryDirectory();
    List<String> command =
        new ArrayList<>(List.of(Shared.program("readelf").toString(), "-W", "-d", "-V"));
    for (Path jar : nativeJars()) {
      unpackLibraries(jar, folder);
    }
    List<String> bundled = List.of(folder.toFile().list());
    Shared.require(!bundled.isEmpty(), "the native libraries are not those of Linux");
    command.addAll(bundled);
    String report =
        new String(
            new ProcessBuilder(command)
                .directory(folder.toFile())
                .start()
                .getInputStream()
                .readAllBytes(),
            UTF_8);

    assertThat(found(report, "Name: GLIBC_2\\.(\\d+)\\S* +Flags").mapToInt(Integer::parseInt).max())
        .hasValue(Integer.parseInt(NativeRequirements.GLIBC.substring(2)));
    assertThat(found(report, "Shared library: \\[(.*)]").distinct())
        .contains("libgomp.so.1")
        .filteredOn(
            name ->
                !bundled.contains(name) && !name.equals(ALIAS) && !name.matches(IN_THE_BASE_IMAGE))
        .isSubsetOf("libgomp.so.1");
    assertThat(Path.of("Dockerfile")).content().contains("libgomp1");
    assertThat(Path.of("docs", "deployment.md"))
        .content()
        .contains("glibc " + NativeRequirements.GLIBC);
  }

  /** The system's own loader refuses a copy of a library that asks for a glibc of the future. */
  @Test
  void startUpNamesTheFloorWhenTheLoaderRefuses() throws IOException {
    Path folder = Database.temporaryDirectory();
    for (Path jar : nativeJars()) {
      if (jar.getFileName().toString().startsWith("javacpp")) {
        unpackLibraries(jar, folder);
      }
    }
    Path library = folder.resolve("libjnijavacpp.so");
    Shared.require(Files.exists(library), "the native libraries are not those of Linux");
    Files.writeString(
        library,
        Files.readString(library, ISO_8859_1).replace("GLIBC_2.34", "GLIBC_2.99"),
        ISO_8859_1);
    Throwable refusal = catchThrowable(() -> System.load(library.toString()));

    assertThat(NativeRequirements.explain(new ExceptionInInitializerError(refusal)).orElseThrow())
        .isInstanceOfSatisfying(
            FailureAnalyzedException.class,
            explained -> {
              assertThat(explained.analysis().getDescription()).contains("GLIBC_2.99");
              assertThat(explained.analysis().getAction()).contains("glibc 2.35");
            });
    assertThat(NativeRequirements.explain(new IllegalStateException())).isEmpty();
  }

  private static List<Path> nativeJars() {
    String folder = System.getProperty("natives");
    Stream<File> files =
        folder == null
            ? Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(File::new)
            : Stream.of(new File(folder).listFiles());
    return files
        .filter(file -> file.getName().matches("(nd4j|openblas|javacpp).*-linux-.*\\.jar"))
        .map(File::toPath)
        .toList();
  }

  private static void unpackLibraries(Path jar, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().matches(".*\\.so[.\\d]*")) {
          Files.copy(
              zip.getInputStream(entry), folder.resolve(Path.of(entry.getName()).getFileName()));
        }
      }
    }
  }

  private static Stream<String> found(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }
}
