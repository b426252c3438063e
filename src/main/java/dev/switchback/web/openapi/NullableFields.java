package dev.switchback.web.openapi;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Carries a record's {@code @Nullable} into its schema, without which strict clients refuse null.
 */
@Component
class NullableFields implements ModelConverter {
  @Override
  public @Nullable Schema<?> resolve(
      AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
    Schema<?> schema = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
    Class<?> raw = Json.mapper().constructType(type.getType()).getRawClass();
    if (schema != null && raw.isRecord()) {
      String reference = schema.get$ref();
      Schema<?> model =
          reference == null
              ? schema
              : context.getDefinedModels().get(reference.substring(reference.lastIndexOf('/') + 1));
      if (model != null && model.getProperties() != null) {
        mark(model, raw);
      }
    }
    return schema;
  }

  private static void mark(Schema<?> model, Class<?> type) {
    for (RecordComponent field : type.getRecordComponents()) {
      if (field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
        // OpenAPI 3.0 ignores whatever stands beside a reference.
        model
            .getProperties()
            .computeIfPresent(
                field.getName(),
                (name, plain) ->
                    (plain.get$ref() == null ? plain : new ComposedSchema().addAllOfItem(plain))
                        .nullable(true));
      }
    }
  }
}
