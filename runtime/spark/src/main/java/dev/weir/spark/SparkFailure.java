package dev.weir.spark;

import dev.weir.DeadLetter;
import dev.weir.internal.ErrorFacts;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A row that a step of a {@link FailureChain} set aside. It is all text, so it can be written as
 * JSON or Parquet as it is. The input, message and stack trace are each cut at 65,536 characters.
 *
 * @param step the name of the step that failed
 * @param input what the step was given
 * @param errorType the exception's class name
 * @param errorMessage the exception's message; empty if it had none
 * @param errorTypes the exception's class and superclasses, then those of its causes
 * @param stackTrace the exception's stack trace, with its causes
 */
public record SparkFailure(
    String step,
    String input,
    String errorType,
    String errorMessage,
    List<String> errorTypes,
    String stackTrace)
    implements DeadLetter, Serializable {

  /** Describes a failure. This never fails, whatever the input's or the error's methods do. */
  public static SparkFailure of(String step, @Nullable Object input, Throwable error) {
    ErrorFacts facts = ErrorFacts.of(error);
    return new SparkFailure(
        step,
        ErrorFacts.describeInput(input),
        facts.type(),
        facts.message(),
        facts.types(),
        facts.stackTrace());
  }

  /** The encoder, with one column per component. */
  public static Encoder<SparkFailure> encoder() {
    return RecordEncoders.of(SparkFailure.class);
  }
}
