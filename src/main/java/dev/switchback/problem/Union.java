package dev.switchback.problem;

import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An object whose {@code type} picks its form, and what is built from it. Its schema is one object
 * with every form's fields, which generated clients handle better than a choice of objects.
 */
final class Union<T> implements Kind<Values> {
  private static final String TYPE = "type";

  private final String name;
  private final String description;
  private final Map<String, Variant<T>> variants = new LinkedHashMap<>();
  private final Field<Variant<T>> type;

  /** One type, and how its checked fields become a T. */
  record Variant<T>(Form form, Function<Parts, T> builder) {}

  Union(String name, String description, List<Variant<T>> variants) {
    this.name = name;
    this.description = description;
    variants.forEach(variant -> this.variants.put(variant.form().name(), variant));
    String types = "one of " + Spelling.list(this.variants.keySet()) + ".";
    type = Field.required(TYPE, Kinds.choice(this.variants), types);
  }

  T build(Parts parts) {
    return parts.values().need(type).builder().apply(parts);
  }

  @Override
  public @Nullable Values read(Node node) {
    if (!(node.json() instanceof Json.Members)) {
      String first = variants.keySet().iterator().next();
      return node.expected("an object with a type, such as {\"type\": \"" + first + "\"}");
    }
    Variant<T> variant = node.member(TYPE).isNull() ? null : type.kind().read(node.member(TYPE));
    if (variant == null) {
      // Whatever type was meant, the other members may have faults of their own.
      new Form(name, description, lenientFields()).with(type).read(node);
      return null;
    }
    Form form = variant.form().with(type);
    return form.read(node, member -> misplaced(form, member));
  }

  private List<Field<?>> lenientFields() {
    return allFields().<Field<?>>map(Field::lenient).toList();
  }

  /** The first field of each name. */
  private Stream<Field<?>> allFields() {
    Set<String> seen = new HashSet<>();
    return variants.values().stream()
        .flatMap(variant -> variant.form().fields().stream())
        .filter(field -> seen.add(field.name()));
  }

  private List<String> typesWith(Predicate<Form> test) {
    return variants.values().stream().map(Variant::form).filter(test).map(Form::name).toList();
  }

  private String misplaced(Form form, String member) {
    List<String> owners = typesWith(other -> other.names().contains(member));
    return owners.isEmpty()
        ? form.unknown(member)
        : "\"%s\" belongs to %s, not to \"%s\", whose fields are %s. Remove it, or change the type."
            .formatted(member, Spelling.list(owners), form.name(), Spelling.list(form.names()));
  }

  @Override
  public Schema<?> schema(Components components) {
    return components.refer(name, () -> definition(components));
  }

  private Schema<?> definition(Components components) {
    String meanings =
        variants.values().stream()
            .map(variant -> "- `" + variant.form().name() + "`: " + variant.form().description())
            .collect(Collectors.joining("\n"));
    Schema<?> schema = new ObjectSchema().description(description).addRequiredItem(TYPE);
    schema.addProperty(
        TYPE, type.kind().schema(components).description("In any letter case.\n\n" + meanings));
    allFields()
        .forEach(
            field -> {
              List<String> owners = typesWith(form -> form.names().contains(field.name()));
              String note =
                  owners.size() == variants.size()
                      ? ""
                      : (field.required() ? " Required for `" : " For `")
                          + String.join("`, `", owners)
                          + "`.";
              schema.addProperty(field.name(), field.lenient().schema(components, note));
            });
    return schema;
  }
}
