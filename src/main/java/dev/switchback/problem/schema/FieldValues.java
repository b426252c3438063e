package dev.switchback.problem.schema;

import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The fields of one object, as read. A field with a fault is given but has no value. */
public final class FieldValues {
  private final ObjectType form;
  private final Node node;
  private final Map<String, Object> values = new HashMap<>();

  public FieldValues(ObjectType form, Node node) {
    this.form = form;
    this.node = node;
  }

  public ObjectType form() {
    return form;
  }

  public Node node() {
    return node;
  }

  public Node at(Field<?> field) {
    return node.member(field.name());
  }

  public void read(Field<?> field) {
    Object value = given(field) ? field.type().read(at(field)) : null;
    if (value != null) {
      values.put(field.name(), value);
    }
  }

  public void demand(Field<?> field) {
    if (!given(field)) {
      at(field).fault(Spelling.quote(field.name()) + " is missing. Add it: " + field.description());
    }
  }

  /** Whether the user wrote the field, and it belongs here. */
  public boolean given(Field<?> field) {
    return form.fields().contains(field) && !at(field).isNull();
  }

  /** Whether the field has a fault, which is recorded. */
  public boolean faulty(Field<?> field) {
    return get(field) == null && (field.required() || given(field));
  }

  /** Whether any field has a fault. */
  public boolean faulty() {
    return form.fields().stream().anyMatch(this::faulty);
  }

  @SuppressWarnings("unchecked") // Only the field's own kind made the value.
  public <T> @Nullable T get(Field<T> field) {
    return form.fields().contains(field) ? (T) values.get(field.name()) : null;
  }

  public <T> T get(Field<T> field, T absent) {
    T value = get(field);
    return value == null ? absent : value;
  }

  /** The value of a field that is known to have one. */
  public <T> T need(Field<T> field) {
    return Objects.requireNonNull(get(field));
  }

  /** Records a fault in the field, and drops its value. */
  public void refuse(Field<?> field, String detail) {
    at(field).fault(detail);
    drop(field);
  }

  /** Drops the value of a field, once a fault is recorded. */
  public void drop(Field<?> field) {
    values.remove(field.name());
  }

  /** Replaces the field's value. If that is refused, the faults are recorded and it has none. */
  public <T> void update(Field<T> field, UnaryOperator<T> change) {
    try {
      values.put(field.name(), change.apply(need(field)));
    } catch (ProblemException refusal) {
      node.reading().faults().addAll(at(field).pointer(), refusal);
      drop(field);
    }
  }

  /** The fields of the given class of kind that have a value. */
  @SuppressWarnings("unchecked") // A field has the type of its kind.
  public <T> List<Field<T>> fields(Class<? extends ValueType<T>> kind) {
    return form.fields().stream()
        .filter(field -> kind.isInstance(field.type()) && values.containsKey(field.name()))
        .map(field -> (Field<T>) field)
        .toList();
  }

  /** Whether at most one of two fields is given. If not, that is recorded. */
  public boolean atMostOne(Field<?> first, Field<?> second) {
    if (given(first) && given(second)) {
      refuse(
          second,
          "\"%s\" and \"%s\" cannot stand together. Keep one."
              .formatted(first.name(), second.name()));
      return false;
    }
    return true;
  }
}
