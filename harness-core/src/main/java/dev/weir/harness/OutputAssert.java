package dev.weir.harness;

/**
 * Assertions on the rows of an output: {@code assertThat(run.output(id))}.
 *
 * @param <T> the type of a row
 */
public final class OutputAssert<T> extends RowsAssert<OutputAssert<T>, T> {
  OutputAssert(AssertState<T> state) {
    super(state, OutputAssert.class);
  }

  @Override
  OutputAssert<T> create(AssertState<T> state) {
    return new OutputAssert<>(state);
  }
}
