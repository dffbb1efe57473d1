package dev.weir.harness.beam.internal;

import dev.weir.harness.internal.scope.TestScope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The services that one test has. */
public final class IoServices {
  private final List<IoService> services = new CopyOnWriteArrayList<>();

  private IoServices() {}

  public static IoServices of(TestScope scope) {
    return scope.shared(IoServices.class, IoServices::new);
  }

  public void add(IoService service) {
    services.add(service);
  }

  public List<IoService> all() {
    return List.copyOf(services);
  }
}
