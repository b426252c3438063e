package dev.switchback.problem.schema;

import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the records that replies are made of. Their shapes come from the records, and the words
 * from {@code replies.properties}, where none may be missing.
 */
public record RecordSchemas(SchemaRegistry registry) {
  private static final ResourceBundle WORDS =
      ResourceBundle.getBundle("dev.switchback.problem.replies");

  public Schema<?> schema(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType() == Map.class
          ? new ObjectSchema().additionalProperties(schema(arguments[1]))
          : SchemaRegistry.listOf(schema(arguments[0]));
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      return registry.refer(plain.getSimpleName(), () -> definition(plain));
    }
    if (plain.isEnum()) {
      return new StringSchema()
          ._enum(Stream.of(plain.getEnumConstants()).map(Object::toString).toList());
    }
    return switch (plain.getSimpleName()) {
      case "double[]" -> NumberList.ANY.schema(registry);
      case "double", "Double" -> Range.ANY.schema();
      case "int", "Integer" -> new IntegerSchema();
      case "long", "Long" -> new IntegerSchema().format("int64");
      case "boolean", "Boolean" -> new BooleanSchema();
      case "boolean[]" -> SchemaRegistry.listOf(new BooleanSchema());
      case "Object" -> registry.mixed("NamedValue", WORDS.getString("NamedValue"));
      case "String" -> new StringSchema();
      default -> throw new IllegalArgumentException("no schema for " + plain);
    };
  }

  private Schema<?> definition(Class<?> record) {
    String name = record.getSimpleName();
    Schema<?> schema = new ObjectSchema().description(WORDS.getString(name));
    for (RecordComponent part : record.getRecordComponents()) {
      Schema<?> property =
          SchemaRegistry.described(
              schema(part.getGenericType()), WORDS.getString(name + "." + part.getName()));
      AnnotatedType annotated = part.getAnnotatedType();
      if (annotated.isAnnotationPresent(Nullable.class)) {
        property.nullable(true);
      } else {
        schema.addRequiredItem(part.getName());
      }
      schema.addProperty(part.getName(), property);
    }
    return schema;
  }
}
