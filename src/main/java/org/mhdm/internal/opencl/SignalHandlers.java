package org.mhdm.internal.opencl;

import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The process's POSIX signal handlers, as they were at one moment. Java handles faults as a matter
 * of course: for a null pointer, a division by zero, or to halt its threads. A driver may install
 * handlers of its own when it starts, and LLVM does when it first compiles. The next fault can then
 * end the process.
 */
final class SignalHandlers {
  /** One more than the highest number of a standard signal. */
  private static final int SIGNALS = 32;

  /** More than the size of a {@code struct sigaction} on any system. */
  private static final int ACTION_BYTES = 256;

  private final Consumer<Object[]> sigaction;
  private final byte[][] actions = new byte[SIGNALS][ACTION_BYTES];

  private SignalHandlers(Consumer<Object[]> sigaction) {
    this.sigaction = sigaction;
    for (int signal = 1; signal < SIGNALS; signal++) {
      sigaction.accept(new Object[] {signal, 0L, actions[signal]});
    }
  }

  /**
   * Makes a call, and puts back any handler that it replaces. That is also done every millisecond
   * meanwhile, since a compiler takes seconds and other threads go on.
   *
   * @param sigaction calls the C function of that name with the given arguments
   */
  static synchronized <T> T keptDuring(Supplier<T> call, Consumer<Object[]> sigaction) {
    SignalHandlers saved = new SignalHandlers(sigaction);
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Future<?> repeated = timer.scheduleWithFixedDelay(saved::restore, 1, 1, TimeUnit.MILLISECONDS);
    try {
      return call.get();
    } finally {
      repeated.cancel(false);
      timer.shutdown();
      saved.restore();
    }
  }

  private void restore() {
    for (int signal = 1; signal < SIGNALS; signal++) {
      sigaction.accept(new Object[] {signal, actions[signal], 0L});
    }
  }
}
