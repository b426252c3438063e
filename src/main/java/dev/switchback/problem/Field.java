package dev.switchback.problem;

import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.Schema;

/** A member of a JSON object. */
record Field<T>(String name, Kind<T> kind, String description, boolean required) {
  static <T> Field<T> optional(String name, Kind<T> kind, String description) {
    return new Field<>(name, kind, description, false);
  }

  static <T> Field<T> required(String name, Kind<T> kind, String description) {
    return new Field<>(name, kind, description, true);
  }

  Schema<?> schema(Components components) {
    // In a generated Java client, an untyped field of this name would clash with Object.equals.
    Schema<?> type =
        name.equals("equals") && kind instanceof VectorKind vector
            ? vector.typedSchema(components)
            : kind.schema(components);
    Schema<?> schema = Components.described(type, description);
    // Generated clients send an empty list for one left out, unless it may be null.
    return schema instanceof ArraySchema && !required ? schema.nullable(true) : schema;
  }
}
