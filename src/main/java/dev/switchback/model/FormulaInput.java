package dev.switchback.model;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.SizeLimits;
import java.util.Map;
import java.util.Set;

/**
 * What the formula compiler is given.
 *
 * @param text the model, its lines joined by line feeds
 * @param datasets the caller's, in which the stored tables of {@code data} are found
 * @param swept the names that a sweep will replace, not yet known to be parameters
 * @param mirrorDescent whether one of the paper's methods will run it, which gain from a domain
 */
public record FormulaInput(
    String text,
    Map<String, DataValue> data,
    Datasets datasets,
    SizeLimits limits,
    Set<String> swept,
    boolean mirrorDescent) {}
