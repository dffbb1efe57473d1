package dev.weir.beam.failures;

import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DoFn} that can be a step of a {@link CollectionComposer}. A subclass declares its own
 * {@code @ProcessElement} method, gives results to the main output, and gives {@code
 * Failure.from(pipelineStep, element, exception)} to {@link #failuresTag}.
 *
 * <p>Keep the call to {@code output} outside the {@code try} block: a runner may run the next step
 * inside that call, and its exception is not this step's failure.
 *
 * @param <InputT> the type of an input element
 * @param <OutputT> the type of an output element
 */
public abstract class BaseElementFn<
        InputT extends @Nullable Object, OutputT extends @Nullable Object>
    extends DoFn<InputT, OutputT> implements Cloneable {
  private static final long serialVersionUID = 1L;

  /** The input type, if it was given. It is gone on the workers. */
  protected transient @Nullable TypeDescriptor<InputT> inputType;

  /** The output type, if it was given. It is gone on the workers. */
  protected transient @Nullable TypeDescriptor<OutputT> outputType;

  /** The tag of the main output. */
  protected final TupleTag<OutputT> outputTag = new TupleTag<>("output");

  /** The tag that failures go to. */
  protected final TupleTag<Failure> failuresTag = new FailuresTag();

  /** The step's name, which the composer sets. */
  protected String pipelineStep = getClass().getSimpleName();

  /** For a subclass whose declaration names its input and output types. */
  protected BaseElementFn() {}

  /** For a generic subclass, whose types Beam cannot read from its declaration. */
  protected BaseElementFn(
      @Nullable TypeDescriptor<InputT> inputType, @Nullable TypeDescriptor<OutputT> outputType) {
    this.inputType = inputType;
    this.outputType = outputType;
  }

  @Override
  public TypeDescriptor<InputT> getInputTypeDescriptor() {
    return inputType != null ? inputType : super.getInputTypeDescriptor();
  }

  @Override
  public TypeDescriptor<OutputT> getOutputTypeDescriptor() {
    return outputType != null ? outputType : super.getOutputTypeDescriptor();
  }

  /** The tag of the main output. */
  public TupleTag<OutputT> getOutputTag() {
    return outputTag;
  }

  /** The tag that failures go to. */
  public TupleTag<Failure> getFailuresTag() {
    return failuresTag;
  }

  /** Names the step in its failures. */
  public void setPipelineStep(String pipelineStep) {
    this.pipelineStep = pipelineStep;
  }

  /** A shallow copy, so that one instance can serve two steps of different names. */
  @SuppressWarnings("unchecked") // A clone has the type of its original.
  final BaseElementFn<InputT, OutputT> shallowCopy() {
    try {
      return (BaseElementFn<InputT, OutputT>) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private static final class FailuresTag extends TupleTag<Failure> {
    private static final long serialVersionUID = 1L;

    FailuresTag() {
      super("failures");
    }
  }
}
