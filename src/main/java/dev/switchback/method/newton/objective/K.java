package dev.switchback.method.newton.objective;
public final class K { public static double d(String k, double v) { return Double.parseDouble(System.getProperty(k, "" + v)); } }
