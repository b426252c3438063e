package dev.switchback.problem.schema;

import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.Discriminator;
import io.swagger.v3.oas.models.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object whose {@code type} picks its fields and its builder. */
public final class Union<T> implements ValueType<FieldValues> {
  private static final String TYPE = "type";

  private final String name;
  private final String description;
  private final Map<String, Variant<T>> variants = new LinkedHashMap<>();
  private final Field<Variant<T>> type;

  /** One type, and what builds an object of it. */
  public record Variant<T>(ObjectType form, T builder) {}

  public Union(String name, String description, List<Variant<T>> variants) {
    this.name = name;
    this.description = description;
    variants.forEach(variant -> this.variants.put(variant.form().name(), variant));
    String types = "one of " + Spelling.list(this.variants.keySet()) + ".";
    type = Field.required(TYPE, ValueTypes.choice(this.variants), types);
  }

  /** The builder of the type that the object names. */
  public T builder(FieldValues values) {
    return values.need(type).builder();
  }

  @Override
  public @Nullable FieldValues read(Node node) {
    if (!(node.json() instanceof Json.Members)) {
      String first = variants.keySet().iterator().next();
      return node.expected("an object with a type, such as {\"type\": \"" + first + "\"}");
    }
    Variant<T> variant = node.member(TYPE).isNull() ? null : type.type().read(node.member(TYPE));
    if (variant == null) {
      // Whatever type was meant, the other members may have faults of their own.
      new ObjectType(name, description, lenientFields()).with(type).read(node);
      return null;
    }
    ObjectType form = variant.form().with(type);
    return form.read(node, member -> misplaced(form, member));
  }

  /** The first field of each name, none of them required. */
  private List<Field<?>> lenientFields() {
    Map<String, Field<?>> fields = new LinkedHashMap<>();
    forms()
        .flatMap(form -> form.fields().stream())
        .forEach(
            field ->
                fields.putIfAbsent(field.name(), Field.optional(field.name(), field.type(), "")));
    return List.copyOf(fields.values());
  }

  private Stream<ObjectType> forms() {
    return variants.values().stream().map(Variant::form);
  }

  private String misplaced(ObjectType form, String member) {
    List<String> owners =
        forms().filter(other -> other.names().contains(member)).map(ObjectType::name).toList();
    return owners.isEmpty()
        ? form.unknown(member)
        : "\"%s\" belongs to %s, not to \"%s\", whose fields are %s. Remove it, or change the type."
            .formatted(member, Spelling.list(owners), form.name(), Spelling.list(form.names()));
  }

  @Override
  public Schema<?> schema(SchemaRegistry registry) {
    return registry.refer(name, () -> definition(registry));
  }

  private Schema<?> definition(SchemaRegistry registry) {
    ComposedSchema schema = new ComposedSchema();
    Discriminator discriminator = new Discriminator().propertyName(TYPE);
    for (Variant<T> variant : variants.values()) {
      ObjectType form = variant.form();
      String title = Character.toUpperCase(form.name().charAt(0)) + form.name().substring(1) + name;
      Field<?> fixed =
          Field.required(
              TYPE, ValueTypes.choice(Map.of(form.name(), variant)), "In any letter case.");
      Schema<?> choice =
          new ObjectType(title, form.description(), fixed)
              .with(form.fields().toArray(Field<?>[]::new))
              .schema(registry);
      schema.addOneOfItem(choice);
      discriminator.mapping(form.name(), choice.get$ref());
    }
    return schema.discriminator(discriminator).description(description);
  }
}
