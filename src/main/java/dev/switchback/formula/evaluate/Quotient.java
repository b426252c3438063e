package dev.switchback.formula.evaluate;

import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.syntax.Span;

/** A use of the operator /, with the values on both sides and the result. */
public record Quotient(Span span, Argument dividend, Argument divisor, Value result) {}
