package dev.weir.beam.failures;

import java.io.Serializable;

/** Code that a step runs at one point of its life, such as set-up. What it throws fails the job. */
@FunctionalInterface
public interface SerializableAction extends Serializable {
  /** Runs the action, on a worker. */
  void execute();
}
