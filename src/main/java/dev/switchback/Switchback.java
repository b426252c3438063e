package dev.switchback;

import dev.switchback.web.HeapWatch;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false, scanBasePackages = Switchback.SERVICE)
@ConfigurationPropertiesScan(Switchback.SERVICE)
public final class Switchback {
  /** The packages that hold beans. Reading the solver's classes as well would slow the start. */
  static final String SERVICE =
      "dev.switchback.{package:store|web|tenant|spark|dataset|job|saved|study|example|page}";

  private Switchback() {}

  public static void main(String[] arguments) {
    HeapWatch.install();
    SpringApplication.run(Switchback.class, arguments);
  }
}
