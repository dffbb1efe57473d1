package dev.weir.harness.beam.internal.graph;

import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.TupleTag;

/**
 * One applied transform.
 *
 * @param visible whether the job applied it, and not a transform of Beam's or Weir's
 */
public record Step(
    TransformHierarchy.Node node, PTransform<?, ?> transform, boolean visible, boolean composite) {
  public String name() {
    return node.getFullName();
  }

  /** Whether it comes from a library, so that its parts are not the job's own steps. */
  public boolean isLibraryCode() {
    Class<?> type = transform.getClass();
    // PTransform.compose makes a class of Beam's around the job's own steps.
    return type.getEnclosingClass() != PTransform.class
        && (type.getName().startsWith("org.apache.beam.")
            || type.getName().startsWith("dev.weir.beam.")
            || type.getName().startsWith("dev.weir.bigquery."));
  }

  /** Whether this is {@code other} or one of its parts, at any depth. */
  public boolean isWithin(Step other) {
    for (TransformHierarchy.Node up = node; !up.isRootNode(); up = up.getEnclosingNode()) {
      if (up.equals(other.node)) {
        return true;
      }
    }
    return false;
  }

  /** Its inputs without the side inputs. */
  public List<PCollection<?>> mainInputs() {
    Map<TupleTag<?>, PValue> side = transform.getAdditionalInputs();
    return node.getInputs().entrySet().stream()
        .filter(input -> !side.containsKey(input.getKey()))
        .<PCollection<?>>map(Map.Entry::getValue)
        .toList();
  }

  public boolean readsStream() {
    return mainInputs().stream().anyMatch(in -> in.isBounded() == PCollection.IsBounded.UNBOUNDED);
  }

  public List<PCollection<?>> outputs() {
    return List.copyOf(node.getOutputs().values());
  }
}
