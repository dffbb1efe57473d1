package dev.weir.harness.internal.scope;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.opentest4j.TestAbortedException;

/** What one test's injected parameters share, from its first {@code @BeforeEach} to its end. */
public final class TestScope {
  private final String name;
  private final String uniqueId;
  private final Settings settings;
  private final ConcurrentMap<Class<?>, Object> suite;
  private final Map<Class<?>, Object> shared = new HashMap<>();
  private final List<Runnable> closingChecks = new ArrayList<>();
  private final List<AutoCloseable> resources = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private volatile boolean inTestMethod;
  private volatile boolean closed;
  private volatile UnaryOperator<Throwable> failureHandler = UnaryOperator.identity();

  /** {@code suite} holds what all tests of one JUnit launch share. */
  public TestScope(
      String name, String uniqueId, Settings settings, ConcurrentMap<Class<?>, Object> suite) {
    this.name = name;
    this.uniqueId = uniqueId;
    this.settings = settings;
    this.suite = suite;
  }

  /** The test's class, method and invocation, for messages. */
  public String name() {
    return name;
  }

  public String uniqueId() {
    return uniqueId;
  }

  public Settings settings() {
    return settings;
  }

  /** This test's one object of the type. */
  public synchronized <T> T shared(Class<T> type, Supplier<T> create) {
    // Not computeIfAbsent: creating one object may ask for another.
    Object known = shared.get(type);
    if (known == null) {
      known = create.get();
      shared.put(type, known);
    }
    return type.cast(known);
  }

  /** The same for a type whose constructor takes this scope, and need not be public. */
  public synchronized <T> T constructed(Class<T> type) throws ReflectiveOperationException {
    if (!shared.containsKey(type)) {
      Constructor<T> constructor = type.getDeclaredConstructor(TestScope.class);
      constructor.setAccessible(true);
      shared.put(type, constructor.newInstance(this));
    }
    return type.cast(shared.get(type));
  }

  /** This test's object of the type, if it has one yet. */
  public synchronized <T> Optional<T> find(Class<T> type) {
    return Optional.ofNullable(shared.get(type)).map(type::cast);
  }

  /** The launch's one object of the type, which parallel tests share. */
  public <T> T suiteWide(Class<T> type, Supplier<T> create) {
    return type.cast(suite.computeIfAbsent(type, key -> create.get()));
  }

  /** Adds a check that runs after the test, if it has passed so far, and may fail it. */
  public synchronized void beforePassing(Runnable check) {
    closingChecks.add(check);
  }

  /** Closes the resource after the test, whatever its outcome; the last added closes first. */
  public synchronized void onClose(AutoCloseable resource) {
    resources.add(resource);
  }

  /** Prints a warning to standard error, once per test. */
  public synchronized void warn(String warning) {
    if (warnings.add(warning)) {
      System.err.println("Weir warning in " + name + ": " + warning);
    }
  }

  /** False while the {@code @BeforeEach} methods run. */
  public boolean inTestMethod() {
    return inTestMethod;
  }

  public void enterTestMethod() {
    inTestMethod = true;
  }

  /** Refuses the use of a harness that a field has kept from another test. */
  public void requireOpen() {
    if (closed) {
      throw new IllegalStateException(
          "This harness belongs to "
              + name
              + ", which has ended. Take the harness as a parameter of each test or @BeforeEach"
              + " method.");
    }
  }

  /** Sets what is done with the test's failure. The handler returns the failure to throw. */
  public void onFailure(UnaryOperator<Throwable> handler) {
    failureHandler = handler;
  }

  /** Hands the test's first failure to the handler. */
  Throwable handle(Throwable failure) {
    UnaryOperator<Throwable> handler = failureHandler;
    failureHandler = UnaryOperator.identity();
    return failure instanceof TestAbortedException ? failure : handler.apply(failure);
  }

  /** Runs the closing checks if the test has passed, and closes everything. */
  public void finish(boolean passedSoFar) throws Exception {
    List<Runnable> checks;
    List<AutoCloseable> open;
    synchronized (this) {
      closed = true;
      checks = passedSoFar ? List.copyOf(closingChecks) : List.of();
      open = new ArrayList<>(resources);
    }
    Throwable first = null;
    try {
      checks.forEach(Runnable::run);
    } catch (Exception | Error failed) {
      first = handle(failed);
    }
    Collections.reverse(open);
    for (AutoCloseable resource : open) {
      try {
        resource.close();
      } catch (Exception | Error failed) {
        if (first == null) {
          first = failed;
        } else {
          first.addSuppressed(failed);
        }
      }
    }
    if (first instanceof Error error) {
      throw error;
    } else if (first != null) {
      throw (Exception) first;
    }
  }
}
