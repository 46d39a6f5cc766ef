package org.mhdm.model;

/** Watches a run and may cancel it. Both methods can be called from any thread. */
@FunctionalInterface
public interface Progress {
  /** Reports nothing and never cancels. */
  Progress NONE = (fraction, activity) -> {};

  /** Tells how far the run is, from 0 to 1, and what it is doing. */
  void update(double fraction, String activity);

  /** Polled often. Once true, the run throws {@link java.util.concurrent.CancellationException}. */
  default boolean isCancelled() {
    return false;
  }
}
