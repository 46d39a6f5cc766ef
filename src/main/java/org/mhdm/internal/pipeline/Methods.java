package org.mhdm.internal.pipeline;

import java.util.Arrays;
import java.util.EnumSet;
import org.mhdm.internal.auto.AutoEstimator;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.paper.NonBlindMethod;
import org.mhdm.internal.paper.PaperMethod;
import org.mhdm.internal.paper.PhaseMethod;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Picks the method that the settings ask for. */
final class Methods {
  private Methods() {}

  static Estimator of(Settings settings) {
    if (!settings.isDefault(Option.PHASE)
        && !EnumSet.of(Method.PAPER, Method.SINGLE_STEP).contains(settings.get(Option.METHOD))) {
      throw new MhdmException("Option phase needs method paper or single-step.");
    }
    for (Option<Boolean> option : Arrays.asList(Option.UNCERTAINTY, Option.TEMPORAL)) {
      if (settings.get(option) && settings.get(Option.METHOD) != Method.AUTO) {
        throw new MhdmException(
            "Option "
                + option
                + " needs method auto, since method "
                + settings.text(Option.METHOD)
                + " does not measure how the noise grows with the light.");
      }
    }
    switch (settings.get(Option.METHOD)) {
      case AUTO:
        return new AutoEstimator();
      case PAPER:
      case SINGLE_STEP:
        if (KnownKernel.isPsf(settings)) {
          return new NonBlindMethod();
        }
        return settings.isDefault(Option.PHASE)
            ? new PaperMethod()
            : new PhaseMethod(new PaperMethod());
      default:
        throw new AssertionError(settings);
    }
  }
}
