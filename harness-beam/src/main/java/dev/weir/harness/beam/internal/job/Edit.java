package dev.weir.harness.beam.internal.job;

import dev.weir.IoIdentifier;
import java.util.function.Function;
import org.apache.beam.sdk.transforms.PTransform;

/** A test's change to a step that it knows only by name. */
public sealed interface Edit {
  String step();

  /** The harness method that asked for it. */
  String method();

  /** A stub stands for the step's output. */
  record Replace(String step, IoIdentifier<?> id) implements Edit {
    @Override
    public String method() {
      return "replace";
    }
  }

  /** The step's input is captured, and the step does not run. */
  record Capture(String step, IoIdentifier<?> id) implements Edit {
    @Override
    public String method() {
      return "capture";
    }
  }

  /** The step's output is captured, and the job is unchanged. */
  record Observe(String step, IoIdentifier<?> id) implements Edit {
    @Override
    public String method() {
      return "observe";
    }
  }

  /** A function of one row stands for the step. */
  record SwapFunction(String step, Function<?, ?> function) implements Edit {
    @Override
    public String method() {
      return "swap";
    }
  }

  /** Another transform stands for the step. */
  record SwapTransform(String step, PTransform<?, ?> transform) implements Edit {
    @Override
    public String method() {
      return "swap";
    }
  }
}
