package dev.weir.harness.internal.scope;

/** A type that tests can take as a parameter. Found by {@link java.util.ServiceLoader}. */
public interface ParameterProvider {
  /**
   * The parameter type's full name. It is a name so that a provider loads even when its engine is
   * missing from the classpath.
   */
  String typeName();

  /** The test's one instance; use {@link TestScope#shared}, as this is called per parameter. */
  Object get(TestScope scope);
}
