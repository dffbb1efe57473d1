package dev.weir.harness.internal.adapt;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Adapters for an engine's own types. Found by {@link java.util.ServiceLoader} and asked first. */
public interface AdapterProvider {
  /** The adapter for the type, which may be an element's run-time class; null if not ours. */
  @Nullable Adapter adapterFor(Type type);
}
