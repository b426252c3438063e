package dev.switchback.formula.data;

/** A value with an entry for each row of a table that stays on Spark. It is never an array. */
public interface RemoteValue extends Value {}
