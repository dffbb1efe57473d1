package dev.weir.harness.beam.internal.job;

import java.util.HashSet;
import java.util.Set;

/** The threads that are inside {@code pipeline.run()}; a job may start some and not join them. */
final class RunningPipelines {
  private final Thread main = Thread.currentThread();
  private final Set<Thread> threads = new HashSet<>();

  synchronized void enter() {
    threads.add(Thread.currentThread());
  }

  synchronized void leave() {
    threads.remove(Thread.currentThread());
    notifyAll();
  }

  /** Waits until no pipeline runs, and lets none start during the check. */
  synchronized void whenIdle(Runnable check) throws InterruptedException {
    while (!threads.isEmpty()) {
      wait();
    }
    check.run();
  }

  /** Cancels the pipelines of the other threads. The harness interrupts the main one itself. */
  synchronized void cancel() {
    threads.stream().filter(thread -> !thread.equals(main)).forEach(Thread::interrupt);
  }
}
