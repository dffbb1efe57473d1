package dev.weir.harness.beam.internal;

import dev.weir.IoIdentifier;
import dev.weir.harness.internal.run.Wiring;
import java.util.List;
import java.util.Optional;

/**
 * Serves reads and writes that say what they want, such as a table or a query. It is never
 * serialized. What it throws fails the run.
 */
public interface IoService {
  /** Asked while the pipeline is built, if the id has no stub. Empty if the request is not ours. */
  <T> Optional<List<T>> read(IoIdentifier<T> id, Object request);

  /** Asked while the pipeline is built. Empty if the request is not ours: all rows are kept. */
  <T> Optional<Sink<T>> write(IoIdentifier<T> id, Object request);

  /** Told of every read and write that has a request, stubbed or not, before it is served. */
  default void requested(IoIdentifier<?> id, Object request) {}

  /** The job is about to be built. The wiring says whether this is a rerun, for shaking. */
  default void beforeAttempt(Wiring wiring) {}

  /** The job has run to its end without an error. */
  default void afterAttempt() {}

  /** Decides row by row, on the runner's threads, what a sink stores. */
  interface Sink<T> {
    /** Empty if the row is stored, and so captured; otherwise its dead letter. */
    Optional<Object> offer(T row);
  }
}
