package dev.switchback.method.interior.kkt;

/** One number for the KKT system's columns, and one for its rows. */
public record Sides(double columns, double rows) {}
