package dev.switchback.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.tomcat.util.threads.TaskThread;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapWatchTest {
  /** Runs out of heap on one thread, of the kind that serves requests or of another. */
  public static final class Exhaust {
    private Exhaust() {}

    public static void main(String[] arguments) throws InterruptedException {
      HeapWatch.install();
      Runnable fill =
          () -> {
            List<long[]> blocks = new ArrayList<>();
            while (blocks.size() < Integer.MAX_VALUE) {
              blocks.add(new long[100_000]);
            }
          };
      Thread thread =
          arguments[0].equals("request") ? new TaskThread(null, fill, "request") : new Thread(fill);
      thread.start();
      thread.join();
    }
  }

  @ParameterizedTest
  @CsvSource({"request, 0", "poller, 3"})
  void theProcessExitsUnlessTheThreadIsReplaced(String thread, int status) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Exhaust.class.getName(),
                thread)
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    assertThat(output).contains(status == 0 ? "OutOfMemoryError" : "The heap is exhausted");
  }
}
