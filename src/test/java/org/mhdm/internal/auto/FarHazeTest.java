package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

class FarHazeTest {
  private static final Settings LENS =
      Settings.DEFAULTS
          .withText("modality", "widefield")
          .withText("na", "1.4")
          .withText("wavelength", "520");
  private static final Volume CELLS = cells();

  @Test
  void aConeThatIsClippedFarFromTheFocusDoesNotShrinkTheSpecimen() {
    MemoryImage image = recorded(27);
    double likeness =
        new PearsonsCorrelation()
            .correlation(
                Grids.stream(CELLS).toArray(),
                Grids.stream(restored(image, model(image, LENS))).toArray());
    // Held to the whole cone, it is 0.903.
    assertTrue(likeness > 0.925, "The correlation is " + likeness);
  }

  @Test
  void aSketchThatGoesOnFromKeptStepsIsTheOneThatBeginsAfresh() {
    MemoryImage image = recorded(39);
    Model model = model(image, LENS);
    Interval part = Intervals.createMinSize(10, 10, 0, 32, 32, CELLS.length(2));
    Interval elsewhere = Intervals.translate(part, 5, 0, 0);
    Plan kept = new Plan(model, image, EnumSet.of(Product.RESTORED));
    Plan fresh = new Plan(model, image, EnumSet.of(Product.RESTORED));
    fresh.preview(image, 0, 0, elsewhere, 1, Fields.TASK);
    kept.preview(image, 0, 0, part, 1, Fields.TASK);
    List<String> activities = new ArrayList<>();
    Task watched = new Task(2, (fraction, activity) -> activities.add(activity));
    float[] resumed = kept.preview(image, 0, 0, part, 1.3, watched).values();
    assertFalse(activities.contains("Removing the haze"));
    assertArrayEquals(fresh.preview(image, 0, 0, part, 1.3, watched).values(), resumed);
    assertTrue(activities.contains("Removing the haze"));
  }

  @Test
  void aPreviewIsLikeTheResultAndItsSketchLikeAnotherStrength() {
    MemoryImage image = recorded(39);
    Model model = model(image, LENS);
    Interval part = Intervals.createMinSize(10, 10, 0, 48, 48, CELLS.length(2));
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    Volume preview = plan.preview(image, 0, 0, part, 1, Fields.TASK);
    // A preview is a tile with half the margin and its own line searches, and differs by 5.5%.
    assertEquals(0, Fields.difference(restored(image, model).crop(part), preview), 0.07);
    Volume gentle = restored(image, model(image, LENS.with(Option.STRENGTH, 0.4))).crop(part);
    assertTrue(
        Fields.difference(gentle, plan.preview(image, 0, 0, part, 0.4, Fields.TASK))
            < 0.8 * Fields.difference(gentle, preview));
  }

  /** Textured bodies on a coverslip. */
  private static Volume cells() {
    Volume cells = new Volume(256, 256, 56);
    for (int i = 0; i < cells.values().length; i++) {
      int[] at = Fields.position(cells, i);
      double radius =
          Math.hypot(Math.hypot(at[0] % 64 - 32, at[1] % 64 - 32) / 22, (at[2] - 28) / 6.0);
      cells.values()[i] =
          (float)
              (radius < 1
                  ? 8000 + 4000 * Math.sin(at[0] / 2.0) * Math.sin(at[1] / 2.5 + at[2])
                  : 0);
    }
    return cells;
  }

  private static MemoryImage recorded(int reach) {
    Volume psf =
        LensPsf.forImage(
            Lens.of(1.4, 1.515, 0.52, 0.1, 0.1, 0.25), new int[] {1, 1, reach + 1}, Task.silent());
    Volume light =
        Degrade.blur(Grids.resize(CELLS, 256, 256, 96), psf, Boundary.PERIODIC, Fields.TASK);
    MemoryImage image =
        new MemoryImage(new ImageInfo(256, 256, 56, 1, 1).withCalibration(0.1, 0.1, 0.25, "um"));
    image.write(
        0,
        0,
        CELLS,
        Fields.recorded(Grids.rescale(Grids.resize(light, CELLS.shape()), 1, Fields.OFFSET + 10)));
    return image;
  }

  private static Model model(MemoryImage image, Settings settings) {
    return Model.fit(Collections.singletonList(image), settings, Fields.TASK);
  }

  private static Volume restored(MemoryImage image, Model model) {
    MemoryOutputs outputs = new MemoryOutputs();
    Pipeline.apply("cells", image, model, EnumSet.of(Product.RESTORED), outputs, Fields.TASK);
    return outputs.get(Product.RESTORED).read(0, 0, CELLS);
  }
}
