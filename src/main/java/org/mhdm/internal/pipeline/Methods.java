package org.mhdm.internal.pipeline;

import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.paper.PaperMethod;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Picks the method that the settings ask for. */
final class Methods {
  private Methods() {}

  static Estimator of(Settings settings) {
    switch (settings.get(Option.METHOD)) {
      case PAPER:
        return new PaperMethod();
      default:
        throw new AssertionError(settings);
    }
  }
}
