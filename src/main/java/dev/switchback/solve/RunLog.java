package dev.switchback.solve;

import dev.switchback.Internal;
import java.util.List;

/** The results of a sweep's ended runs, kept so that a restart does not solve them again. */
@Internal
public interface RunLog {
  /** Keeps nothing. */
  RunLog NONE =
      new RunLog() {
        @Override
        public List<byte[]> ended() {
          return List.of();
        }

        @Override
        public void add(byte[] result) {}
      };

  /** The runs that have ended so far, in order. */
  List<byte[]> ended();

  /** Appends the run that has just ended. Later checkpoints belong to the run after it. */
  void add(byte[] result);
}
