package dev.switchback;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public final class Switchback {
  private Switchback() {}

  public static void main(String[] arguments) {
    SpringApplication.run(Switchback.class, arguments);
  }
}
