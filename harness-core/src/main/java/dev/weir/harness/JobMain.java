package dev.weir.harness;

/** A job's {@code main} method, as in {@code MyJob::main}. It must not call {@code System.exit}. */
@FunctionalInterface
public interface JobMain {
  /** Runs the job with the arguments. */
  void run(String[] args) throws Exception;
}
