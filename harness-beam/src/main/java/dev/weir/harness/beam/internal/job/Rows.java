package dev.weir.harness.beam.internal.job;

import java.time.Instant;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptor;

/** Small things that feeding and capturing share. */
final class Rows {
  private Rows() {}

  static <I, O> PCollection<O> single(
      PCollection<I> input, String name, DoFn<I, O> fn, Coder<O> coder) {
    TupleTag<O> main = new TupleTag<>("rows");
    return input
        .apply(name, ParDo.of(fn).withOutputTags(main, TupleTagList.empty()))
        .get(main)
        .setCoder(coder);
  }

  /** The class of the collection's rows, as far as Beam knows it. */
  static Class<?> classOf(PCollection<?> rows) {
    TypeDescriptor<?> declared = rows.getTypeDescriptor();
    return declared != null && declared.getRawType() != Object.class
        ? declared.getRawType()
        : rows.getCoder().getEncodedTypeDescriptor().getRawType();
  }

  /** Beam keeps milliseconds, within a range of its own. */
  static org.joda.time.Instant toBeam(Instant time) {
    if (time.isBefore(fromBeam(BoundedWindow.TIMESTAMP_MIN_VALUE))) {
      return BoundedWindow.TIMESTAMP_MIN_VALUE;
    }
    return time.isAfter(fromBeam(BoundedWindow.TIMESTAMP_MAX_VALUE))
        ? BoundedWindow.TIMESTAMP_MAX_VALUE
        : org.joda.time.Instant.ofEpochMilli(time.toEpochMilli());
  }

  static Instant fromBeam(org.joda.time.Instant time) {
    return Instant.ofEpochMilli(time.getMillis());
  }
}
