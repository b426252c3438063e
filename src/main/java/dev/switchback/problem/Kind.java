package dev.switchback.problem;

import io.swagger.v3.oas.models.media.Schema;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A kind of JSON value: how it is read, and how OpenAPI describes it. */
interface Kind<T> {
  /** The value, or null once its faults are recorded. */
  @Nullable T read(Node node);

  Schema<?> schema(Components components);

  /** A kind from its two halves. */
  static <T> Kind<T> of(
      Function<Node, @Nullable T> reader, Function<Components, Schema<?>> schema) {
    return new Kind<>() {
      @Override
      public @Nullable T read(Node node) {
        return reader.apply(node);
      }

      @Override
      public Schema<?> schema(Components components) {
        return schema.apply(components);
      }
    };
  }
}
