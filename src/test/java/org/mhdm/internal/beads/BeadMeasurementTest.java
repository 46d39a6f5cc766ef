package org.mhdm.internal.beads;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.BeadFields.FWHM;
import static org.mhdm.BeadFields.SHIFT;
import static org.mhdm.BeadFields.VOXEL;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.BeadFields;
import org.mhdm.Runs;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Resampling;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.MethodsParagraph;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

class BeadMeasurementTest {
  private static final MemoryImage FIELD = BeadFields.record(BeadFields.apart(1), 1);

  @Test
  void widthsAndShiftsAreRight() {
    BeadMeasurement measured = measure(FIELD, "");
    Table summary = new BeadSummary(measured).table();
    Table beads = measured.beads();
    assertEquals(18, beads.rows().size());
    for (int axis = 0; axis < 3; axis++) {
      String name = "_" + "xyz".charAt(axis);
      assertEquals(SHIFT[axis], number(summary, 1, "shift" + name) / VOXEL[axis], 0.03);
      for (int c = 0; c < 2; c++) {
        double width = FWHM[axis] * VOXEL[axis] * Math.pow(BeadFields.WIDER, c);
        assertEquals(1, number(summary, c, "fwhm" + name) / width, 0.03);
        assertEquals(1, number(beads, c, "fwhm" + name) / width, 0.1);
      }
    }
    // A bead's two rows follow each other, under one number.
    for (int row = 0; row < 18; row += 2) {
      assertEquals(cell(beads, row, "bead"), cell(beads, row + 1, "bead"));
      assertEquals(SHIFT[0], number(beads, row + 1, "x") - number(beads, row, "x"), 0.15);
    }
  }

  @Test
  void eachBeadThatIsLeftOutHasItsReason() {
    List<double[]> beads = BeadFields.apart(1);
    beads.get(0)[0] = 3;
    beads.get(1)[2] = 0;
    beads.add(new double[] {beads.get(2)[0], beads.get(2)[1] + 9, 11, 400});
    beads.get(3)[3] *= 2.2;
    Table table = measure(BeadFields.record(beads, 1), "").beads();
    List<Object> reasons =
        IntStream.range(0, table.rows().size())
            .filter(
                row ->
                    cell(table, row, "channel").equals(1) && cell(table, row, "used").equals("no"))
            .mapToObj(row -> cell(table, row, "reason").toString())
            .sorted()
            .collect(Collectors.toList());
    assertEquals(
        Arrays.asList(
            "brighter than most: a clump",
            "cut off by the first or last slice",
            "too near another bead",
            "too near another bead",
            "too near the border"),
        reasons);
  }

  @Test
  void saturatedBeadsAreRefusedWithTheReason() {
    MemoryImage clipped = BeadFields.record(BeadFields.apart(1), 1);
    for (int c = 0; c < 2; c++) {
      float[] values = clipped.volume(c, 0).values();
      for (int i = 0; i < values.length; i++) {
        values[i] = Math.min(255, values[i]);
      }
    }
    assertRefused(clipped, "", "No bead can be used: 18 saturated.");
  }

  @ParameterizedTest
  @CsvSource({"WIDEFIELD,0", "CONFOCAL,0", "WIDEFIELD,170"})
  void aLensShowsItsKindItsAberrationsAndItsWidthBesideTheory(Modality kind, int nanometres) {
    Lens perfect = Lens.of(1.3, 1.515, 0.52, 0.05, 0.05, 0.15).in(kind);
    Lens lens = perfect.with(Lens.Parameter.COMA_X, 0.04).with(Lens.Parameter.ASTIGMATISM, -0.03);
    Volume psf = Stacks.psf(lens, 81, 81, 41);
    Volume bead = nanometres == 0 ? psf.copy() : underABall(psf, nanometres / 1000.0);
    Random random = new Random(1);
    Grids.rescale(bead, 5000 / bead.values()[Grids.brightest(bead)], 0);
    for (int i = 0; i < bead.values().length; i++) {
      bead.values()[i] +=
          (float) (100 + Math.sqrt(4 + Math.abs(bead.values()[i])) * random.nextGaussian());
    }
    String options =
        "pixel_size=0.05 z_step=0.15 na=1.3 immersion=1.515 wavelength=520"
            + (nanometres > 0 ? " bead_size=" + nanometres : "");
    Table summary = new BeadSummary(measure(MemoryImage.of(bead), options)).table();
    assertEquals(Option.MODALITY.format(kind), cell(summary, 0, "modality"));
    assertEquals(0, number(summary, 0, "spherical"), 0.005);
    assertEquals(0.04, number(summary, 0, "coma"), 0.005);
    assertEquals(0.03, number(summary, 0, "astigmatism"), 0.005);
    for (int axis = 0; axis < 3; axis++) {
      String name = "fwhm_" + "xyz".charAt(axis);
      double found = number(summary, 0, (nanometres > 0 ? "psf_" : "") + name);
      assertEquals(1, found / (VOXEL[axis] * PsfPixels.fwhm(psf, axis)), 0.05, name);
      double theory = VOXEL[axis] * PsfPixels.fwhm(Stacks.psf(perfect, 41, 41, 41), axis);
      assertEquals(1, number(summary, 0, "theory_" + name) / theory, 0.04, name);
    }
  }

  /** The PSF is the saved mean bead, or the field of beads itself. */
  @ParameterizedTest
  @CsvSource({"auto,true,true", "auto,false,true", "auto,true,false", "paper,true,true"})
  void channelsAreAlignedOnlyWhenAsked(String method, boolean mean, boolean align) {
    List<double[]> points = BeadFields.apart(2);
    MemoryOutputs outputs = new MemoryOutputs();
    Settings settings =
        Settings.DEFAULTS
            .withText("method", method)
            .withText("psf", "beads")
            .with(Option.ALIGN_CHANNELS, align);
    Report report =
        Runs.run(
            "",
            BeadFields.record(points, 2),
            mean ? measure(FIELD, "").psf() : FIELD,
            settings,
            outputs,
            Task.silent());
    for (double[] point : points) {
      double[] first = centroid(outputs.get(Product.RESTORED).volume(0, 0), point);
      double[] second = centroid(outputs.get(Product.RESTORED).volume(1, 0), point);
      for (int axis = 0; axis < 3; axis++) {
        assertEquals(point[axis], first[axis], 0.2);
        assertEquals(align ? 0 : SHIFT[axis], second[axis] - first[axis], 0.2);
      }
    }
    assertEquals(align, MethodsParagraph.of(report).contains("shift from the first channel"));
  }

  @Test
  void aChannelThatIsNotRestoredIsSaidNotToBeAligned() {
    Settings settings =
        Settings.DEFAULTS
            .withText("psf", "beads")
            .withText("channels", "1")
            .with(Option.ALIGN_CHANNELS, true);
    Model model = Model.fit(Collections.singletonList(FIELD), settings, FIELD, Task.silent());
    assertTrue(model.findings().get(1).warnings().toString().contains("It was not aligned"));
  }

  @Test
  void aligningNeedsBeadsInEachChannel() {
    Settings settings = Settings.DEFAULTS.with(Option.ALIGN_CHANNELS, true);
    for (MemoryImage psf : Arrays.asList(null, MemoryImage.of(FIELD.volume(0, 0)))) {
      Settings own = psf == null ? settings : settings.withText("psf", "beads");
      String message =
          assertThrows(
                  MhdmException.class,
                  () -> Model.fit(Collections.singletonList(FIELD), own, psf, Task.silent()))
              .getMessage();
      assertTrue(message.startsWith("Option align_channels needs option psf"), message);
    }
  }

  @Test
  void aPlaneHasNoWidthAlongZ() {
    Volume plane = FIELD.read(0, 0, Grids.slice(FIELD.info().interval(), 11));
    BeadMeasurement measured = measure(MemoryImage.of(plane), "");
    Table summary = new BeadSummary(measured).table();
    assertEquals(FWHM[0], number(summary, 0, "fwhm_x"), 0.15);
    assertNull(cell(summary, 0, "fwhm_z"));
    String page = BeadReport.html(measured);
    assertTrue(page.contains("lengths are in pixels"));
    assertTrue(page.contains("Give &quot;" + Option.PIXEL_SIZE.label() + "&quot; (pixel_size)"));
  }

  @Test
  void whatCannotBeMeasuredIsRefused() {
    assertRefused(new MemoryImage(new ImageInfo(40, 40, 8, 1, 1)), "", "No bead was found.");
    assertRefused(FIELD, "pages=frames", "Beads are measured in one plane or z-stack");
    assertRefused(
        MemoryImage.of(FIELD.volume(0, 0)),
        "bead_size=100",
        "Option bead_size needs the voxel's size.");
  }

  private static void assertRefused(MemoryImage image, String options, String start) {
    String message = assertThrows(MhdmException.class, () -> measure(image, options)).getMessage();
    assertTrue(message.startsWith(start), message);
  }

  private static BeadMeasurement measure(MemoryImage image, String options) {
    return new BeadMeasurement(
        "beads",
        image,
        new Arguments(BeadMeasurement.PARAMETERS, MacroOptions.parse(options)),
        Task.silent());
  }

  /** Returns a PSF averaged over points that fill a ball of this diameter in micrometres. */
  private static Volume underABall(Volume psf, double diameter) {
    Volume sum = new Volume(psf.shape());
    for (int i = 0; i < 125; i++) {
      int[] place = {i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2};
      // These 81 points have the variance of a ball that is 5.4 of their distances wide.
      if (Arrays.stream(place).map(t -> t * t).sum() <= 6) {
        double[] point = new double[3];
        Arrays.setAll(
            point,
            axis -> (psf.length(axis) - 1) / 2.0 + place[axis] * diameter / 5.4 / VOXEL[axis]);
        sum.add(1, Resampling.around(psf, point, psf.shape()));
      }
    }
    return sum;
  }

  /** Returns the centre of the light above 4% of the peak near a point. */
  private static double[] centroid(Volume image, double[] point) {
    int[] corner = IntStream.range(0, 3).map(axis -> (int) point[axis] - 7).toArray();
    Volume near = Grids.window(image, corner, new int[] {16, 16, 16});
    double floor = 102 + 0.04 * (near.values()[Grids.brightest(near)] - 102);
    double[] sums = new double[4];
    for (int i = 0; i < near.values().length; i++) {
      for (int axis = 0; axis < 4; axis++) {
        sums[axis] +=
            Math.max(0, near.values()[i] - floor)
                * (axis < 3 ? corner[axis] + Grids.position(near, i, axis) : 1);
      }
    }
    return Arrays.stream(sums, 0, 3).map(sum -> sum / sums[3]).toArray();
  }

  private static Object cell(Table table, int row, String heading) {
    return table.rows().get(row).get(table.headings().indexOf(heading));
  }

  private static double number(Table table, int row, String heading) {
    return (Double) cell(table, row, heading);
  }
}
