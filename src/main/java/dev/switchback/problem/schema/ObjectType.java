package dev.switchback.problem.schema;

import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object, declared by its fields. A member that is null counts as left out.
 *
 * @param name its schema's name, or within a union its {@code type}
 */
public record ObjectType(String name, String description, List<Field<?>> fields)
    implements ValueType<FieldValues> {
  public ObjectType(String name, String description, Field<?>... fields) {
    this(name, description, List.of(fields));
  }

  /** The same form with further fields. */
  public ObjectType with(Field<?>... more) {
    return new ObjectType(
        name, description, Stream.concat(fields.stream(), Stream.of(more)).toList());
  }

  public List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  @Override
  public @Nullable FieldValues read(Node node) {
    return read(node, this::unknown);
  }

  /** Reads the object, with the given explanation for each member that is no field. */
  public @Nullable FieldValues read(Node node, UnaryOperator<String> unknown) {
    if (!(node.json() instanceof Json.Members members)) {
      return node.expected("an object, whose fields are " + Spelling.list(names()));
    }
    FieldValues values = new FieldValues(this, node);
    for (String member : members.byName().keySet()) {
      Optional<Field<?>> field = fields.stream().filter(f -> f.name().equals(member)).findAny();
      if (field.isPresent()) {
        values.read(field.get());
      } else if (!node.reading().faults().full()) {
        node.member(member).fault(unknown.apply(member));
      }
    }
    fields.stream().filter(Field::required).forEach(values::demand);
    return values;
  }

  public String unknown(String member) {
    return Spelling.quote(member) + " is not a field here. " + Spelling.suggest(member, names());
  }

  @Override
  public Schema<?> schema(SchemaRegistry registry) {
    return registry.refer(
        name,
        () -> {
          Schema<?> schema = new ObjectSchema().description(description);
          fields.forEach(field -> schema.addProperty(field.name(), field.schema(registry)));
          fields.stream().filter(Field::required).forEach(f -> schema.addRequiredItem(f.name()));
          return schema;
        });
  }
}
