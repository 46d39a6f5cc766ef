package org.mhdm.internal.auto;

import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** A probe of a channel, before and after it is restored. It shows what a spectrum cannot. */
final class Trial {
  private final Survey survey;
  private final float[] before;
  private final float[] after;

  Trial(AutoRestorer restorer, Survey survey, Task task) {
    this.survey = survey;
    Volume probe = survey.brightestPart(Design.LARGE_PROBE, task);
    survey.units().toImage(probe, task);
    before = probe.values();
    after = restorer.restoreBridged(probe.copy(), task).values();
  }

  /** The root mean square of the change, over that of the noise in the finest detail. */
  double changeOverNoise() {
    double change = 0;
    double noise = 0;
    for (int i = 0; i < before.length; i++) {
      change += Math.pow(after[i] - before[i], 2);
      noise += survey.noise().variance(before[i]);
    }
    return Math.sqrt(change / noise);
  }

  /** How many times further from the mean the most extreme pixel has come to lie. */
  double peakGain() {
    return peak(after) / peak(before);
  }

  private double peak(float[] values) {
    double peak = 0;
    for (float value : values) {
      peak = Math.max(peak, Math.abs(value - survey.units().zero()));
    }
    return peak;
  }
}
