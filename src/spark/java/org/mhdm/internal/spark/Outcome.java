package org.mhdm.internal.spark;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.mhdm.internal.batch.Job;

/**
 * A value, or why there is none. A bad file must not be a failed task, which ends all the others.
 */
@SuppressWarnings("serial") // every value is serializable
final class Outcome<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  final T value;

  /** Null after success. */
  final String failure;

  private Outcome(T value, String failure) {
    this.value = value;
    this.failure = failure;
  }

  static <T> Outcome<T> of(Job job, Supplier<T> work) {
    try {
      return new Outcome<>(work.get(), null);
    } catch (RuntimeException e) {
      return new Outcome<>(null, job.explain(e));
    }
  }

  /** Returns the first failure of two, or else their joined values. */
  Outcome<T> and(Outcome<T> other, BinaryOperator<T> join) {
    return failure != null
        ? this
        : other.failure != null ? other : new Outcome<>(join.apply(value, other.value), null);
  }
}
