package org.mhdm.internal.imagej.dialog;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The dialog of MHDM Deconvolve: the preview, a control or two, and all else under Advanced. */
public final class DeconvolveDialog {
  /** A pixel's bytes in two 32-bit stacks of 16 steps, with as much again to spare. */
  private static final double SCALE_BYTES = 256;

  private DeconvolveDialog() {}

  /** Waits for the options of a macro line. Null if the dialog was cancelled. */
  public static Map<String, String> ask(String title, ImagePlus image) {
    return Form.ask(() -> form(title, image));
  }

  /** A field for each option but these. The method is always recorded, so that a line says it. */
  public static List<Field> otherFields(List<Option<?>> shown) {
    List<Field> fields = new ArrayList<>();
    for (Option<?> option : Option.all()) {
      if (!shown.contains(option)) {
        Field field = Field.of(option);
        fields.add(
            option.equals(Option.METHOD)
                ? field.startingAt(Settings.DEFAULTS.text(option))
                : field);
      }
    }
    return fields;
  }

  /** For a single plane, unless they would fill the memory, so that OK alone would be refused. */
  private static boolean scalesAreCheap(ImagePlus image) {
    double values = (image.isRGB() ? 3.0 : 1.0) * image.getWidth() * image.getHeight();
    return image.getStackSize() == 1 && values * SCALE_BYTES < Runtime.getRuntime().maxMemory();
  }

  private static Form form(String title, ImagePlus image) {
    List<Option<?>> shown = new ArrayList<>(Arrays.asList(Option.STRENGTH, Option.SCALES));
    if (image.getNSlices() > 1) {
      shown.add(Option.SLICE_BY_SLICE);
    }
    List<Field> basic = new ArrayList<>();
    for (Option<?> option : shown) {
      Field field = Field.of(option);
      basic.add(
          option.equals(Option.SCALES) && scalesAreCheap(image) ? field.startingAt("true") : field);
    }
    Form form =
        new Form(title, basic, otherFields(shown), MacroOptions::settings).withSettingsLoader();
    Preview preview = new Preview(image, form::values, form::cancel);
    form.setHeader(preview.component());
    form.whenClosed(preview::stop);
    return form;
  }
}
