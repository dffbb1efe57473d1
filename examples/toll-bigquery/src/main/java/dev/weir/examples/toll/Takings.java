package dev.weir.examples.toll;

import dev.weir.beam.RecordSchema;
import java.math.BigDecimal;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;

/** How many vehicles passed a booth, and what they paid. */
@DefaultSchema(RecordSchema.class)
record Takings(long vehicles, BigDecimal toll) {
  static PCollection<KV<String, Takings>> perBooth(PCollection<BoothEntry> entries) {
    return entries
        .apply(
            "Key by booth",
            MapElements.into(
                    TypeDescriptors.kvs(
                        TypeDescriptors.strings(), TypeDescriptor.of(Takings.class)))
                .via((BoothEntry entry) -> KV.of(entry.boothId(), new Takings(1, entry.toll()))))
        .apply("Add up", Combine.perKey((Takings a, Takings b) -> a.plus(b)));
  }

  private Takings plus(Takings other) {
    return new Takings(vehicles + other.vehicles, toll.add(other.toll));
  }
}
