package dev.switchback.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields of one object, as read. A field with a fault is given but has no value. */
final class Values {
  private final Form form;
  private final Node node;
  private final Map<String, Object> values = new HashMap<>();

  Values(Form form, Node node) {
    this.form = form;
    this.node = node;
  }

  Form form() {
    return form;
  }

  Node node() {
    return node;
  }

  Node at(Field<?> field) {
    return node.member(field.name());
  }

  void read(Field<?> field) {
    Object value = given(field) ? field.kind().read(at(field)) : null;
    if (value != null) {
      values.put(field.name(), value);
    }
  }

  void demand(Field<?> field) {
    if (!given(field)) {
      at(field).fault(Spelling.quote(field.name()) + " is missing. Add it: " + field.description());
    }
  }

  /** Whether the user wrote the field, and it belongs here. */
  boolean given(Field<?> field) {
    return form.fields().contains(field) && !at(field).isNull();
  }

  /** Whether the field has a fault, which is recorded. */
  boolean faulty(Field<?> field) {
    return get(field) == null && (field.required() || given(field));
  }

  /** Whether any field has a fault. */
  boolean faulty() {
    return form.fields().stream().anyMatch(this::faulty);
  }

  @SuppressWarnings("unchecked") // Only the field's own kind made the value.
  <T> @Nullable T get(Field<T> field) {
    return form.fields().contains(field) ? (T) values.get(field.name()) : null;
  }

  <T> T get(Field<T> field, T absent) {
    T value = get(field);
    return value == null ? absent : value;
  }

  /** The value of a field that is known to have one. */
  <T> T need(Field<T> field) {
    return Objects.requireNonNull(get(field));
  }

  /** Records a fault in the field, and drops its value. */
  void refuse(Field<?> field, String detail) {
    at(field).fault(detail);
    values.remove(field.name());
  }

  /** The fields of the given class of kind that have a value. */
  @SuppressWarnings("unchecked") // A field has the type of its kind.
  <T> List<Field<T>> fields(Class<? extends Kind<T>> kind) {
    return form.fields().stream()
        .filter(field -> kind.isInstance(field.kind()) && values.containsKey(field.name()))
        .map(field -> (Field<T>) field)
        .toList();
  }

  /** Whether at most one of two fields is given. If not, that is recorded. */
  boolean atMostOne(Field<?> first, Field<?> second) {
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
