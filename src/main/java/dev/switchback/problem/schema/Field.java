package dev.switchback.problem.schema;

import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.Schema;

/** A member of a JSON object. */
public record Field<T>(String name, ValueType<T> type, String description, boolean required) {
  public static <T> Field<T> optional(String name, ValueType<T> type, String description) {
    return new Field<>(name, type, description, false);
  }

  public static <T> Field<T> required(String name, ValueType<T> type, String description) {
    return new Field<>(name, type, description, true);
  }

  public Schema<?> schema(SchemaRegistry registry) {
    // In a generated Java client, an untyped field of this name would clash with Object.equals.
    Schema<?> plain = name.equals("equals") ? type.typedSchema(registry) : type.schema(registry);
    Schema<?> schema = SchemaRegistry.described(plain, description);
    // Generated clients send an empty list for one left out, unless it may be null.
    return schema instanceof ArraySchema && !required ? schema.nullable(true) : schema;
  }
}
