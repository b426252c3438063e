package dev.switchback.problem.schema;

import dev.switchback.problem.Key;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The plain types of value. */
public final class ValueTypes {
  private static final int LONGEST_NAME = 1000;

  public static final ValueType<String> TEXT =
      ValueType.of(ValueTypes::text, registry -> new StringSchema());

  public static final ValueType<String> NAME =
      ValueType.of(ValueTypes::name, registry -> new StringSchema().maxLength(LONGEST_NAME));

  public static final ValueType<Boolean> FLAG =
      ValueType.of(
          node ->
              (node.json() instanceof Json.Literal && !node.isNull())
                  ? Boolean.valueOf(node.json() == Json.Literal.TRUE)
                  : node.expected("true or false"),
          registry -> new BooleanSchema());

  public static final ValueType<Key> KEY =
      ValueType.of(
          ValueTypes::key,
          registry -> registry.mixed("Key", "A name, or a position counted from 0."));

  /** What a cell of a dataset may hold: a String or a Double. */
  public static final ValueType<Object> CELL =
      ValueType.of(ValueTypes::cell, registry -> registry.mixed("Cell", "A text or a number."));

  private ValueTypes() {}

  /** A cell as text, so that 4 and "4" are the same label. */
  public static String cellText(Object cell) {
    return cell instanceof Double number ? Words.number(number) : cell.toString();
  }

  public static ValueType<Double> number(Range range) {
    return ValueType.of(
        node ->
            range.holds(node.number())
                ? Double.valueOf(node.number())
                : node.expected(range.describe()),
        registry -> range.schema());
  }

  public static ValueType<Long> whole(long least, long most) {
    return ValueType.of(
        node -> whole(node, least, most),
        registry -> {
          Schema<?> schema =
              new IntegerSchema().format(most > Integer.MAX_VALUE ? "int64" : "int32");
          return least == Long.MIN_VALUE ? schema : schema.minimum(BigDecimal.valueOf(least));
        });
  }

  public static @Nullable Long whole(Node node, long least, long most) {
    double number = node.number();
    long value = node.json() instanceof Json.Whole whole ? whole.value() : (long) number;
    if (number == Math.rint(number)
        && Math.abs(number) <= 0x1p63
        && value >= least
        && value <= most) {
      return value;
    }
    String from =
        least == Long.MIN_VALUE ? " of at most 64 bits" : " from " + least + " to " + most;
    return node.expected("a whole number" + from);
  }

  /** One of an enum's constants, written in camel case and read in any case. */
  public static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E constant : type.getEnumConstants()) {
      Matcher words = Pattern.compile("_(.)").matcher(constant.name().toLowerCase(Locale.ROOT));
      choices.put(words.replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT)), constant);
    }
    return choice(choices);
  }

  /** One of the named values, read in any letter case. */
  public static <T> ValueType<T> choice(Map<String, T> choices) {
    return ValueType.of(
        node -> {
          if (!(node.json() instanceof Json.Text text)) {
            return node.expected("one of " + Spelling.list(choices.keySet()));
          }
          for (Map.Entry<String, T> choice : choices.entrySet()) {
            if (choice.getKey().equalsIgnoreCase(text.value().strip())) {
              return choice.getValue();
            }
          }
          return node.fault(
              Spelling.quote(text.value())
                  + " is not known here. "
                  + Spelling.suggest(text.value(), choices.keySet()));
        },
        registry -> new StringSchema()._enum(List.copyOf(choices.keySet())));
  }

  /** A list that is of no use unless every entry can be read. */
  public static <T> ValueType<List<T>> listOf(ValueType<T> entry, String noun) {
    ValueType<List<T>> readable = readableOf(entry, noun);
    return ValueType.of(
        node -> {
          List<T> list = readable.read(node);
          return list != null
                  && node.json() instanceof Json.Items items
                  && list.size() == items.size()
              ? list
              : null;
        },
        readable::schema);
  }

  /** A list whose readable entries are kept, so that later checks find their faults too. */
  public static <T> ValueType<List<T>> readableOf(ValueType<T> entry, String noun) {
    return ValueType.of(
        node -> {
          if (!(node.json() instanceof Json.Items items)) {
            return node.expected("a list of " + noun + ", in [ ] even if there is only one");
          }
          List<T> list = new ArrayList<>();
          for (int i = 0; i < items.size() && !node.reading().faults().full(); i++) {
            Optional.ofNullable(entry.read(node.item(i))).ifPresent(list::add);
          }
          return list;
        },
        registry -> SchemaRegistry.listOf(entry.schema(registry)));
  }

  /** An object with names of the user's choice, which is of no use unless every member reads. */
  public static <T> @Nullable Map<String, T> members(
      Node node, Function<Node, @Nullable T> reader, String expected) {
    if (!(node.json() instanceof Json.Members members)) {
      return node.expected(expected);
    }
    Map<String, T> values = new LinkedHashMap<>();
    for (String name : members.byName().keySet()) {
      T value = node.reading().faults().full() ? null : reader.apply(node.member(name));
      if (value != null) {
        values.put(name, value);
      }
    }
    return values.size() == members.byName().size() ? values : null;
  }

  private static @Nullable String text(Node node) {
    if (!(node.json() instanceof Json.Text text)) {
      return node.expected("text in double quotes");
    }
    return text.value()
            .codePoints()
            .anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)
        ? node.fault("The text holds a NUL or half of a surrogate pair. Remove it.")
        : text.value();
  }

  private static @Nullable String name(Node node) {
    String name = text(node);
    return name != null && name.length() > LONGEST_NAME
        ? node.fault(
            "The name has " + name.length() + " characters. Shorten it to " + LONGEST_NAME + ".")
        : name;
  }

  private static @Nullable Key key(Node node) {
    if (node.json() instanceof Json.Text) {
      String name = text(node);
      return name == null ? null : new Key.Name(name);
    }
    double index = node.number();
    return index >= 0 && index == (int) index && index < Integer.MAX_VALUE
        ? new Key.Index((int) index)
        : node.expected("a name, or a position counted from 0");
  }

  private static @Nullable Object cell(Node node) {
    if (node.json() instanceof Json.Text) {
      return text(node);
    }
    if (node.json() instanceof Json.Literal && !node.isNull()) {
      return node.json().describe();
    }
    return Double.isFinite(node.number())
        ? node.number()
        : node.expected("text or a finite number");
  }
}
