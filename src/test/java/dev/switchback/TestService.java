package dev.switchback;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The whole service, running in this JVM on a free port. */
public final class TestService implements AutoCloseable {
  /** The workers of a shared service. */
  public static final int WORKERS = 2;

  private static final Map<Database, TestService> SHARED = new EnumMap<>(Database.class);

  private final ConfigurableApplicationContext context;

  private TestService(String... settings) {
    context =
        SpringApplication.run(
            Switchback.class,
            Stream.concat(
                    Stream.of("server.port=0", "switchback.rehearse=false"), Stream.of(settings))
                .map(setting -> "--" + setting)
                .toArray(String[]::new));
  }

  /** The service on SQLite that tests share. Never close it. */
  public static TestService shared() {
    return shared(Database.SQLITE);
  }

  public static synchronized TestService shared(Database database) {
    return SHARED.computeIfAbsent(
        database, key -> start(key.newStore(), "switchback.workers=" + WORKERS));
  }

  /** A service of its own, with settings as name=value. One is {@link Database#newStore}. */
  public static TestService start(String... settings) {
    return new TestService(settings);
  }

  public Api api() {
    return new Api(context.getEnvironment().getRequiredProperty("local.server.port", int.class));
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  public <T> T bean(String name, Class<T> type) {
    return context.getBean(name, type);
  }

  @Override
  public void close() {
    context.close();
  }
}
