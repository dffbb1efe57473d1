package dev.weir.harness.beam;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.TypeDescriptors;

/** Reads and writes whose real halves fail the test if they are so much as expanded. */
final class Io {
  static final IoIdentifier<String> IN = IoIdentifier.of("in", String.class);
  static final IoIdentifier<String> OUT = IoIdentifier.of("out", String.class);

  private Io() {}

  static <T> BeamIo.Read<T> read(IoIdentifier<T> id) {
    return BeamIo.read(
        id,
        new PTransform<PBegin, PCollection<T>>() {
          @Override
          public PCollection<T> expand(PBegin begin) {
            throw new IllegalStateException("The real source was expanded");
          }
        });
  }

  static <T> PTransform<PCollection<T>, PDone> write(IoIdentifier<T> id) {
    return BeamIo.write(
        id,
        new PTransform<PCollection<T>, PDone>() {
          @Override
          public PDone expand(PCollection<T> rows) {
            throw new IllegalStateException("The real sink was expanded");
          }
        });
  }

  static void copy(Pipeline pipeline) {
    pipeline.apply(read(IN)).apply(write(OUT));
  }

  static PipelineBuilder through(DoFn<String, String> fn) {
    return pipeline -> pipeline.apply(read(IN)).apply("Work", ParDo.of(fn)).apply(write(OUT));
  }

  static <I> MapElements<I, String> toText(SerializableFunction<I, String> function) {
    return MapElements.into(TypeDescriptors.strings()).via(function);
  }
}
