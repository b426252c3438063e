package dev.switchback.formula.array;

import dev.switchback.formula.syntax.Span;
import java.util.Set;

/**
 * The semidefinite matrix that stands for a rounded one.
 *
 * @param eigenvalue the least of the rounded one
 * @param places of the formulas that use it
 */
public record Clipped(DataCells cells, double eigenvalue, Set<Span> places) {}
