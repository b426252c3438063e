package dev.switchback;

import dev.switchback.web.HeapWatch;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public final class Switchback {
  private Switchback() {}

  public static void main(String[] arguments) {
    HeapWatch.install();
    SpringApplication.run(Switchback.class, arguments);
  }
}
