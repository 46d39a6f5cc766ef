package org.mhdm.internal.solve;

import java.util.stream.IntStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.method.Closeup;
import org.mhdm.internal.task.Task;

/** What a sequence of steps made of a sample region, in the image's units. */
public final class Trace {
  /** For each step, the root mean square of the model minus the data that the solver used. */
  public final double[] residuals;

  /** The same on the held-out pixels. */
  public final double[] heldOutErrors;

  /** The correlation of the last model with the held-out pixels, in standard errors. */
  public final double significance;

  /** The last image U_n. */
  public final Volume image;

  /** Each step's image on a part of the region. */
  public final Closeup closeup;

  /** Reads a run whose first steps are those of the lambdas. */
  Trace(SampleRun run, Lambdas lambdas, Scaling units, Task task) {
    residuals = new double[lambdas.count()];
    heldOutErrors = new double[lambdas.count()];
    for (int step = 0; step < lambdas.count(); step++) {
      StepErrors before = run.errors(Math.max(0, step - 1));
      StepErrors after = run.errors(step);
      double share = lambdas.share(step);
      residuals[step] =
          units.unit() * between(before.residual, after.residual, after.residualChange, share);
      heldOutErrors[step] =
          units.unit() * between(before.heldOut, after.heldOut, after.heldOutChange, share);
    }
    int last = lambdas.count() - 1;
    significance = run.errors(last).significance;
    image = Grids.rescale(run.image(Math.max(0, last - 1)).copy(), 1 - lambdas.share(last), 0);
    image.add(lambdas.share(last), run.image(last));
    closeup = new Closeup(run.data);
    IntStream.range(0, last).forEach(step -> closeup.add(run.image(step)));
    closeup.add(image);
    closeup.rescale(units.unit(), units.zero());
    units.toImage(image, task);
  }

  /** Returns the root mean square of an error after a share of a step, from three mean squares. */
  private static double between(double before, double after, double change, double share) {
    return Math.sqrt(Math.max(0, share * after + (1 - share) * (before - share * change)));
  }
}
