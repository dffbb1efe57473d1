package dev.weir.bigquery;

import dev.weir.DeadLetter;
import dev.weir.internal.ErrorFacts;
import org.apache.beam.sdk.coders.DefaultCoder;

/**
 * A row that BigQuery refused, or that holds a value which BigQuery cannot store.
 *
 * @param step the name of the write's identifier
 * @param row the row, exactly as the job gave it
 * @param error why it was refused
 * @param <T> the type of the row
 */
@DefaultCoder(BigQueryDeadLetterCoder.class)
public record BigQueryDeadLetter<T>(String step, T row, String error) implements DeadLetter {
  @Override
  public String input() {
    return ErrorFacts.describeInput(row);
  }

  /** Always {@code BigQueryRejectedRow}: the Storage Write API reports a message, not a class. */
  @Override
  public String errorType() {
    return "BigQueryRejectedRow";
  }

  @Override
  public String errorMessage() {
    return error;
  }
}
