package dev.switchback.formula.evaluate;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.Meter;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.matrix.BlockMatrix;
import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Concatenation;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Series;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.remote.RemoteFunctions;
import dev.switchback.formula.remote.RemoteOperators;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.FormulaLimits;
import dev.switchback.formula.syntax.Span;
import dev.switchback.formula.syntax.Syntax;
import dev.switchback.formula.tables.Masks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions. Shapes and curvature are found at once, and numbers when first needed. */
final class ExpressionEvaluator {
  private final Workspace workspace;
  private final Memo memo;
  private final boolean atAnswer;
  private final Function<Syntax.Name, Value> names;
  private final Set<String> warnings;
  private final IdentityHashMap<Value, Integer> depths = new IdentityHashMap<>();
  private final Map<Span, Quotient> quotients = new LinkedHashMap<>();

  ExpressionEvaluator(
      Workspace workspace,
      Memo memo,
      boolean atAnswer,
      Function<Syntax.Name, Value> names,
      Set<String> warnings) {
    this.workspace = workspace;
    this.memo = memo;
    this.atAnswer = atAnswer;
    this.names = names;
    this.warnings = warnings;
  }

  Argument evaluate(Syntax node) {
    return new Argument(value(node), node.span(), workspace);
  }

  private Value value(Syntax node) {
    if (node instanceof Syntax.Numeric numeric) {
      return number(numeric.value());
    } else if (node instanceof Syntax.Quoted quoted) {
      return new Value.Word(quoted.text());
    } else if (node instanceof Syntax.Name name) {
      return names.apply(name);
    } else if (node instanceof Syntax.Invocation invocation) {
      return invoke(BlockMatrix.expanded(invocation));
    }
    List<Argument> parts =
        node instanceof Syntax.Subscript
            ? subscripted(node.children())
            : node.children().stream().map(this::evaluate).toList();
    if (node instanceof Syntax.Chain chain) {
      return chain(chain, parts);
    } else if (node instanceof Syntax.Comparison comparison) {
      return compare(comparison, parts);
    } else if (node instanceof Syntax.Unary unary) {
      return apply(
          "unary" + unary.operator(),
          node.span(),
          parts,
          call ->
              unary.operator().equals("~")
                  ? Masks.negate(parts.get(0))
                  : Products.times(call, call.number(-1), parts.get(0).operand()));
    } else if (node instanceof Syntax.Attribute attribute) {
      String operation = "." + attribute.name().name();
      return apply(
          operation,
          node.span(),
          parts,
          call -> Subscripts.attribute(call, parts.get(0), attribute.name()));
    } else if (node instanceof Syntax.Subscript) {
      List<Argument> keys = parts.subList(1, parts.size());
      return apply(
          "subscript", node.span(), parts, call -> Subscripts.apply(call, parts.get(0), keys));
    } else if (node instanceof Syntax.Slice slice) {
      return interval(slice, parts);
    }
    return apply("list", node.span(), parts, call -> list(call, parts));
  }

  /** A target and its keys. A key that is an unknown name may be a label without its quotes. */
  private List<Argument> subscripted(List<Syntax> children) {
    Argument target = evaluate(children.get(0));
    List<Argument> parts = new ArrayList<>(List.of(target));
    for (Syntax key : children.subList(1, children.size())) {
      try {
        parts.add(evaluate(key));
      } catch (FormulaException e) {
        if (key instanceof Syntax.Name name && Subscripts.hasLabel(target, name.name())) {
          throw fault(
              key.span(),
              "%s is not defined. For the label, write it in quotes: %s[\"%s\"].",
              key.span(),
              target.span().text(),
              name.name());
        }
        throw e;
      }
    }
    return parts;
  }

  /** Each use of / so far, by its place. */
  Map<Span, Quotient> quotients() {
    return quotients;
  }

  Numbers number(double value) {
    return (Numbers) shared("number", List.of(value), () -> Numbers.of(workspace, value));
  }

  /** The same object for the same inputs, in this run and the next. */
  Value shared(String operation, List<?> inputs, Supplier<Value> maker) {
    return memo.get(new Memo.Key(operation, inputs), () -> new Memo.Entry(maker.get(), List.of()))
        .value();
  }

  /** Runs an operation, unless its result is known or one of its inputs is not. */
  Value apply(String operation, Span span, List<Argument> arguments, Function<Call, Value> body) {
    List<Value> inputs = arguments.stream().map(Argument::value).toList();
    Optional<Value> unavailable = inputs.stream().filter(Unavailable.class::isInstance).findFirst();
    if (unavailable.isPresent()) {
      return unavailable.get();
    }
    int depth =
        1 + inputs.stream().mapToInt(input -> depths.getOrDefault(input, 0)).max().orElse(0);
    if (depth > FormulaLimits.DEPTH) {
      throw FormulaException.tooLarge(
              "This is more than %d operations deep, with every `let` written out. Work on whole vectors, as with cumsum, in place of one step after another.",
              FormulaLimits.DEPTH)
          .at(span);
    }
    // A function's name ends in its list of keywords, and `invoke` has chosen its body.
    Function<Call, Value> chosen =
        RemoteFunctions.concerns(arguments) && !operation.endsWith("]")
            ? call ->
                RemoteOperators.apply(
                    call,
                    operation,
                    arguments,
                    (key, names) -> Pick.of(key, names, "column").positionsIn(names))
            : body;
    Memo.Entry entry =
        memo.get(
            new Memo.Key(operation, inputs),
            () -> run(span, chosen.andThen(result -> Keys.traced(operation, inputs, result))));
    warnings.addAll(entry.warnings());
    if (entry.value() instanceof Expression expression && !inputs.contains(expression)) {
      expression.repeatAt(span);
    }
    depths.merge(entry.value(), depth, Math::min);
    return entry.value();
  }

  private Memo.Entry run(Span span, Function<Call, Value> body) {
    workspace.meter().check();
    List<String> own = new ArrayList<>();
    try {
      Call call = new Call(span, workspace, atAnswer, own::add);
      return new Memo.Entry(FormulaException.within(span, () -> body.apply(call)), own);
    } catch (Argument.NeedsAnswer needs) {
      return new Memo.Entry(new Unavailable(needs.reason()), own);
    } catch (Meter.Stopped e) {
      throw e;
    } catch (CancellationException e) {
      throw fault(span, "The job was stopped, so the registered table is not read again.");
    }
  }

  private Value invoke(Syntax.Invocation invocation) {
    Builtin function = Catalog.find(invocation.function());
    List<Syntax> given = invocation.positional();
    // NumPy's hstack([a, b])
    if (function.isVariadic() && given.size() == 1 && given.get(0) instanceof Syntax.ListOf list) {
      given = list.children();
    }
    List<Argument> positional = given.stream().map(this::evaluate).toList();
    Map<Syntax.Name, Argument> keywords = new LinkedHashMap<>();
    invocation
        .keywords()
        .forEach(keyword -> keywords.put(keyword.name(), evaluate(keyword.value())));
    List<Argument> all = Stream.concat(positional.stream(), keywords.values().stream()).toList();
    return apply(
        function.name() + keywords.keySet().stream().map(Syntax.Name::name).toList(),
        invocation.span(),
        all,
        call ->
            call.run(
                RemoteFunctions.concerns(all) ? RemoteFunctions.of(function) : function,
                positional,
                keywords));
  }

  private Value chain(Syntax.Chain chain, List<Argument> parts) {
    List<String> operators = chain.operators();
    if (operators.get(0).equals("+") || operators.get(0).equals("-")) {
      boolean[] subtracted = new boolean[parts.size()];
      IntStream.range(1, parts.size())
          .forEach(k -> subtracted[k] = operators.get(k - 1).equals("-"));
      return apply(
          String.join("", operators),
          chain.span(),
          parts,
          call ->
              call.apply(
                  new Addition(call, parts.stream().map(Argument::operand).toList(), subtracted)));
    }
    Argument result = parts.get(0);
    for (int k = 1; k < parts.size(); k++) {
      String operator = operators.get(k - 1);
      Argument left = result;
      Argument right = parts.get(k);
      Span span = k == parts.size() - 1 ? chain.span() : chain.span().to(right.span()).balanced();
      Function<Call, Value> body =
          operator.equals("&") || operator.equals("|")
              ? call -> Masks.combine(call, left, operator.equals("&"), right)
              : call -> Products.apply(call, left, operator, right);
      result = new Argument(apply(operator, span, List.of(left, right), body), span, workspace);
      if (operator.equals("/") && result.value() instanceof Operand) {
        quotients.put(span, new Quotient(span, left, right, result.value()));
      }
    }
    return result.value();
  }

  private Value compare(Syntax.Comparison comparison, List<Argument> parts) {
    Span span = comparison.span();
    Argument all = null;
    for (int k = 1; k < parts.size(); k++) {
      String operator = comparison.operators().get(k - 1);
      List<Argument> pair = parts.subList(k - 1, k + 1);
      Value holds =
          apply(
              operator,
              span,
              pair,
              call -> Masks.compare(call, pair.get(0), operator, pair.get(1)));
      Argument next = new Argument(holds, span, workspace);
      Argument before = all;
      all =
          before == null
              ? next
              : new Argument(
                  apply(
                      "&",
                      span,
                      List.of(before, next),
                      call -> Masks.combine(call, before, true, next)),
                  span,
                  workspace);
    }
    return Objects.requireNonNull(all).value();
  }

  private static Value interval(Syntax.Slice slice, List<Argument> parts) {
    Deque<Value> given = new ArrayDeque<>(parts.stream().map(Argument::value).toList());
    Function<@Nullable Syntax, Value> take =
        part -> part == null ? new Value.None() : given.remove();
    return given.stream()
        .filter(Unavailable.class::isInstance)
        .findFirst()
        .orElseGet(
            () ->
                new Value.Interval(
                    take.apply(slice.start()), take.apply(slice.stop()), take.apply(slice.step())));
  }

  /** Texts are labels, columns a key, and other items the rows of an array with one more axis. */
  private static Value list(Call call, List<Argument> items) {
    if (items.isEmpty()) {
      throw fault("The list is empty. Give it at least one item.");
    } else if (items.get(0).value() instanceof Value.Word) {
      return new Value.LabelList(Index.of(items.stream().map(Argument::text).toList()), true);
    }
    if (items.stream().anyMatch(item -> item.value() instanceof Series)
        && items.stream()
            .allMatch(
                item ->
                    item.value() instanceof Series
                        || (item.value() instanceof Numbers numbers
                            && numbers.axes().rank() == 1))) {
      return new Value.ColumnList(
          items.stream().map(Argument::series).toList(), new Lazy<>(() -> array(call, items)));
    }
    return array(call, items);
  }

  private static Operand array(Call call, List<Argument> items) {
    List<Operand> operands = items.stream().map(Argument::operand).toList();
    Axes first = operands.get(0).axes();
    for (Argument item : items) {
      Axes own = item.axes();
      if (own.rank() != first.rank() || own.rows() != first.rows()) {
        throw fault(
            item.span(),
            "%s is %s, but a list holds scalars, or arrays of one shape, and this one starts with %s. To join arrays, write hstack or vstack.",
            item.span(),
            own.description(),
            first.description());
      }
    }
    return call.apply(Concatenation.along(operands, first.rank() + 1, 0));
  }
}
