package dev.weir.harness.beam;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.beam.internal.BeamHarnessProvider;
import dev.weir.harness.internal.scope.ClassPreloader;
import org.junit.jupiter.api.Test;

class PreloadingTest {
  /** If not, run benchmarks/class-lists. */
  @Test
  void theClassesToPreloadAreThoseOfThisBeam() {
    assertThat(new ClassPreloader(BeamHarnessProvider.class).loadAll()).isGreaterThan(0.98);
  }
}
