package dev.weir.spark;

import dev.weir.internal.ErrorFacts;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.function.MapFunction;
import org.jspecify.annotations.Nullable;

/** One named step of a chain, with its types erased. */
interface ChainStep extends Serializable {
  String name();

  /** All of the input's outputs; or none, after one failure. */
  List<?> apply(@Nullable Object input, Consumer<SparkFailure> failures) throws Exception;

  /** A user's function, whose exceptions become failures. */
  record Guarded<T>(String name, MapFunction<T, ? extends List<?>> function) implements ChainStep {
    @Override
    @SuppressWarnings("unchecked") // FailureChain's signatures line up the steps' types.
    public List<?> apply(@Nullable Object input, Consumer<SparkFailure> failures) throws Exception {
      try {
        return function.call((T) input);
      } catch (Exception | AssertionError error) {
        if (error instanceof TaskKilledException
            || ErrorFacts.isFatal(error)
            || Thread.currentThread().isInterrupted()) {
          throw error;
        }
        failures.accept(SparkFailure.of(name, input, error));
        return List.of();
      }
    }
  }
}
