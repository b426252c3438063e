package dev.switchback.method;

/** A row of the program's constraint at the given index. A convex constraint has one row. */
public record RowId(int constraint, int row) {}
