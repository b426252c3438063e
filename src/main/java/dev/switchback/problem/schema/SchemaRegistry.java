package dev.switchback.problem.schema;

import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The named schemas of an OpenAPI document, gathered as they are referred to. */
public final class SchemaRegistry {
  private final Map<String, Schema<?>> schemas = new TreeMap<>();

  /** A reference to the named schema, which is defined on first use and may refer to itself. */
  public Schema<?> refer(String name, Supplier<Schema<?>> definition) {
    if (schemas.putIfAbsent(name, new ObjectSchema()) == null) {
      schemas.put(name, definition.get());
    }
    return new Schema<>().$ref(name);
  }

  public Map<String, Schema<?>> all() {
    return schemas;
  }

  /** OpenAPI 3.0 ignores what stands beside a reference, so a described one is wrapped. */
  public static Schema<?> described(Schema<?> schema, String description) {
    Schema<?> holder =
        schema.get$ref() == null ? schema : new ComposedSchema().addAllOfItem(schema);
    return holder.description(description);
  }

  /**
   * A value that takes several forms, described in words. As a {@code oneOf} of lists and numbers,
   * OpenAPI Generator's default Java client could not send it, and its others could not read it.
   *
   * @param objects the forms that are objects, which get schemas of their own
   */
  public Schema<?> mixed(String name, String description, ObjectType... objects) {
    Arrays.stream(objects).forEach(form -> form.schema(this));
    return refer(name, () -> new Schema<>().description(description));
  }

  public static Schema<?> listOf(Schema<?> items) {
    return new ArraySchema().items(items);
  }
}
