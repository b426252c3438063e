package dev.switchback.web;

/** The name of the caller's key. A route receives it by declaring a parameter of this type. */
public record Tenant(String name) {
  /** The owner of everything that is stored while no keys are set. */
  public static final Tenant DEFAULT = new Tenant("default");
}
