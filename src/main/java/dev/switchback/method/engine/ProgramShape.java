package dev.switchback.method.engine;

/**
 * What is known of a program before its data are loaded.
 *
 * @param rows of all terms and constraints
 * @param denseEntries of all dense matrices
 */
public record ProgramShape(int variables, long rows, long denseEntries) {}
