package dev.weir.harness.internal.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ClassPreloaderTest {
  private static final AtomicBoolean INITIALIZED = new AtomicBoolean();

  static final class Explosive {
    static {
      INITIALIZED.set(true);
    }
  }

  @Test
  void skipsAMissingClassAndInitializesNone() {
    assertThat(new ClassPreloader(ClassPreloaderTest.class).loadAll()).isEqualTo(0.5);
    assertThat(INITIALIZED).isFalse();
  }
}
