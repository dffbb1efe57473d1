package dev.weir.beam.failures;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.PaneInfo;
import org.apache.beam.sdk.values.CausedByDrain;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.WindowedValue;
import org.joda.time.Instant;
import org.jspecify.annotations.Nullable;

/** A context for the user's function that holds back whatever the function outputs through it. */
final class DeferringContext<InputT, OutputT> extends DoFn<InputT, OutputT>.ProcessContext {
  private final DoFn<InputT, OutputT>.ProcessContext real;
  private final List<Runnable> held = new ArrayList<>();

  DeferringContext(DoFn<InputT, OutputT> fn, DoFn<InputT, OutputT>.ProcessContext real) {
    fn.super();
    this.real = real;
  }

  /** What emits the outputs held so far, and then runs {@code last}. */
  Runnable releaseBefore(Runnable last) {
    return () -> {
      held.forEach(Runnable::run);
      last.run();
    };
  }

  @Override
  public InputT element() {
    return real.element();
  }

  @Override
  public <T> T sideInput(PCollectionView<T> view) {
    return real.sideInput(view);
  }

  @Override
  public Instant timestamp() {
    return real.timestamp();
  }

  @Override
  public PaneInfo pane() {
    return real.pane();
  }

  @Override
  public @Nullable String currentRecordId() {
    return real.currentRecordId();
  }

  @Override
  public @Nullable Long currentRecordOffset() {
    return real.currentRecordOffset();
  }

  @Override
  public CausedByDrain causedByDrain() {
    return real.causedByDrain();
  }

  @Override
  public PipelineOptions getPipelineOptions() {
    return real.getPipelineOptions();
  }

  @Override
  public void output(OutputT output) {
    held.add(() -> real.output(output));
  }

  @Override
  public <T> void output(TupleTag<T> tag, T output) {
    held.add(() -> real.output(tag, output));
  }

  @Override
  public void outputWithTimestamp(OutputT output, Instant timestamp) {
    held.add(() -> real.outputWithTimestamp(output, timestamp));
  }

  @Override
  public <T> void outputWithTimestamp(TupleTag<T> tag, T output, Instant timestamp) {
    held.add(() -> real.outputWithTimestamp(tag, output, timestamp));
  }

  @Override
  public void outputWindowedValue(
      OutputT output,
      Instant timestamp,
      Collection<? extends BoundedWindow> windows,
      PaneInfo pane) {
    held.add(() -> real.outputWindowedValue(output, timestamp, windows, pane));
  }

  @Override
  public <T> void outputWindowedValue(
      TupleTag<T> tag,
      T output,
      Instant timestamp,
      Collection<? extends BoundedWindow> windows,
      PaneInfo pane) {
    held.add(() -> real.outputWindowedValue(tag, output, timestamp, windows, pane));
  }

  @Override
  public void outputWindowedValue(WindowedValue<OutputT> output) {
    held.add(() -> real.outputWindowedValue(output));
  }

  @Override
  public <T> void outputWindowedValue(TupleTag<T> tag, WindowedValue<T> output) {
    held.add(() -> real.outputWindowedValue(tag, output));
  }
}
