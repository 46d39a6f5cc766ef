package org.mhdm.internal.auto;

import java.util.function.Supplier;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.solve.CrossValidation;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

/** Tries a channel's hypotheses on one sample region. */
final class PsfSelection {

  /**
   * A later hypothesis must leave this share of the error to win. One with less haze always
   * predicts somewhat better.
   */
  static final double BETTER = 0.85;

  /** The steps begin again from a lens that they moved by so many waves. */
  private static final double RESTART = 0.03;

  final ChannelStatistics statistics;
  final Settings settings;

  /** The image that the channel was fitted on. */
  final Interval whole;

  /** In the image's units, with NaN where it was not measured. */
  final Volume region;

  /** Whether the region is only a part of its sample. */
  final boolean cropped;

  private final Volume sample;
  private final Task task;

  /**
   * The passes so far. Their number is not known ahead, so each takes half of the progress left.
   */
  private int tried;

  /** Without haze and with it; each is null until it is needed. */
  private final Background[] backgrounds = new Background[2];

  PsfSelection(ChannelStatistics statistics, Channel channel, Task task) {
    whole = channel.info().interval();
    this.statistics = statistics;
    settings = channel.settings();
    this.task = task;
    sample = statistics.strongestSample(task);
    region = ChannelStatistics.brightestPart(sample, CrossValidation.REGION, task);
    cropped = !Intervals.equals(region, sample);
  }

  Background background(boolean hazy) {
    int at = hazy ? 1 : 0;
    if (backgrounds[at] == null) {
      backgrounds[at] = new Background(sample, statistics.camera().coarse(), hazy, task);
    }
    return backgrounds[at];
  }

  /**
   * Where the steps have moved a lens far, they are taken again from there. That is done only for a
   * sparse specimen: a dense one shows an aberration weakly, and its own shape passes for one.
   */
  Solution solve(Hypothesis hypothesis) {
    Solution solution = once(hypothesis);
    // Each pass moves the lens by at least so much, and none moves it beyond the range of the
    // pupil.
    for (int pass = 1;
        pass < Math.floor(RefinedPsf.MOST / RESTART)
            && solution.drift() > RESTART
            && solution.isSparse();
        pass++) {
      Lens refined = solution.validation.lens(Integer.MAX_VALUE);
      // Two solutions at once would take twice the memory.
      solution = null;
      solution =
          once(hypothesis.restarted(refined, LensPsf.forImage(refined, sample.shape(), task)));
    }
    return solution;
  }

  private Solution once(Hypothesis hypothesis) {
    tried++;
    return new Solution(
        hypothesis, this, task.part(1 - Math.pow(0.5, tried - 1), 1 - Math.pow(0.5, tried)));
  }

  /**
   * The rival that predicts held-out pixels best. Where that does not explain the image, the other
   * blurs are tried in turn.
   */
  Solution best(Hypotheses hypotheses) {
    Solution best = null;
    for (Supplier<Hypothesis> blur : hypotheses.blurs.subList(0, hypotheses.rivals)) {
      if (best == null || hypotheses.lead * best.heldOutError() > best.noise) {
        Solution next = solve(blur.get());
        best =
            best == null || next.heldOutError() < hypotheses.lead * best.heldOutError()
                ? next
                : best;
      }
    }
    for (int i = hypotheses.rivals; i < hypotheses.blurs.size() && !best.isSettled(); i++) {
      Solution next = solve(hypotheses.blurs.get(i).get());
      if (best.isTooPeaked()
          || best.isRefuted()
          || next.isSettled()
          || next.residual() < BETTER * best.residual()) {
        best = next;
      }
    }
    return best;
  }
}
