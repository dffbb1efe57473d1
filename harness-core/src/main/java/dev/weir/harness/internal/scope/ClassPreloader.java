package dev.weir.harness.internal.scope;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Loads an engine's classes on a second thread while the first test starts, nearly half of which is
 * class loading. It initializes none: no code of theirs runs, so nothing can deadlock or happen
 * early.
 */
public final class ClassPreloader {
  /** Written by {@code benchmarks/class-lists}, in the order in which a first test needs them. */
  private static final String LIST = "engine-classes.txt";

  private final Class<?> owner;
  private final AtomicBoolean started = new AtomicBoolean();

  /** For the list in the owner's package. */
  public ClassPreloader(Class<?> owner) {
    this.owner = owner;
  }

  /** Returns at once. Only the first call has an effect. */
  public void start() {
    if (!started.getAndSet(true)
        && Runtime.getRuntime().availableProcessors() > 1
        && owner.getClassLoader().isRegisteredAsParallelCapable()) {
      Thread thread = new Thread(null, this::loadAll, "weir-preload", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Returns the share of the list that this classpath has, from 0 to 1. */
  public double loadAll() {
    List<String> names = names();
    return names.stream().filter(this::load).count() / (double) names.size();
  }

  private List<String> names() {
    InputStream list = Objects.requireNonNull(owner.getResourceAsStream(LIST), LIST);
    try (var lines = new BufferedReader(new InputStreamReader(list, StandardCharsets.UTF_8))) {
      return lines.lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean load(String name) {
    try {
      Class.forName(name, false, owner.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError | RuntimeException anotherVersion) {
      // If the job needs the class, it gets the same error in its own thread.
      return false;
    }
  }
}
