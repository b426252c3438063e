package dev.switchback.model.report;

import dev.switchback.model.data.Dimensions;

/** A variable, an output or a constraint, with its entries row by row. */
public record NamedArray(String name, Dimensions shape, double[] entries) {}
