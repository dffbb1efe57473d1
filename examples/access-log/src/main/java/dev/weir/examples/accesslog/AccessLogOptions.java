package dev.weir.examples.accesslog;

import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.Validation;

/** The arguments of both jobs. */
public interface AccessLogOptions extends PipelineOptions {
  static AccessLogOptions from(String[] args) {
    return PipelineOptionsFactory.fromArgs(args).withValidation().as(AccessLogOptions.class);
  }

  @Description("The log files, as a path or a pattern")
  @Validation.Required
  String getInput();

  void setInput(String input);

  @Description("The folder for the hit counts and the bad lines")
  @Validation.Required
  String getOutput();

  void setOutput(String output);
}
