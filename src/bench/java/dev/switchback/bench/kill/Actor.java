package dev.switchback.bench.kill;

import dev.switchback.Api;

/** A client that works through the kills, and remembers what the service acknowledged. */
interface Actor {
  /** Does one piece of work to its end, however often it is cut off. */
  void act();

  /** Checks that everything is there exactly once, and says how much that is. */
  String verify(Api api);
}
