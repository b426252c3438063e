package dev.switchback.method.interior.cones;

/**
 * How a method treats its second-order cones.
 *
 * @param largestListed cones up to this size list their H, and so couple their rows
 * @param weight on the central path, each cone's ⟨s,z⟩ is so many times μ
 */
public record SecondOrderRules(int largestListed, int weight) {
  public static final SecondOrderRules PLAIN = new SecondOrderRules(0, 1);
}
