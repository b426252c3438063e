package dev.switchback.problem.schema;

import dev.switchback.problem.json.Node;
import io.swagger.v3.oas.models.media.Schema;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A type of JSON value: how it is read, and how OpenAPI describes it. */
public interface ValueType<T> {
  /** The value, or null once its faults are recorded. */
  @Nullable T read(Node node);

  Schema<?> schema(SchemaRegistry registry);

  /** The same schema with each accepted shape spelt out. */
  default Schema<?> typedSchema(SchemaRegistry registry) {
    return schema(registry);
  }

  /** A type from its reader and its schema. */
  static <T> ValueType<T> of(
      Function<Node, @Nullable T> reader, Function<SchemaRegistry, Schema<?>> schema) {
    return new ValueType<>() {
      @Override
      public @Nullable T read(Node node) {
        return reader.apply(node);
      }

      @Override
      public Schema<?> schema(SchemaRegistry registry) {
        return schema.apply(registry);
      }
    };
  }
}
