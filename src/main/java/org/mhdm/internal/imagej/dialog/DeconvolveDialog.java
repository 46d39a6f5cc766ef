package org.mhdm.internal.imagej.dialog;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.FlowLayout;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.imagej.Deconvolution;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.report.Report;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The dialog of MHDM Deconvolve: what OK will do, its preview, and the microscope. */
public final class DeconvolveDialog {
  /** A pixel's bytes in two 32-bit stacks of 16 steps, with as much again to spare. */
  private static final double SCALE_BYTES = 256;

  private final ImagePlus image;
  private final ImageSource whole;
  private final JTextArea intent = Form.text(1);
  private final List<Option<?>> shown =
      new ArrayList<>(Arrays.asList(Option.STRENGTH, Option.SCALES, Option.PAGES, Option.TEMPORAL));

  private DeconvolveDialog(ImagePlus image) {
    this.image = image;
    whole = ImageSource.whole(image);
    intent.setName("intent");
  }

  /**
   * Waits for the options of a macro line. Null if the dialog was cancelled.
   *
   * @param declined null, unless the image is offered in place of its result
   */
  public static Map<String, String> ask(String title, ImagePlus image, Runnable declined) {
    DeconvolveDialog dialog = new DeconvolveDialog(image);
    int sharpest = PreviewMaker.sharpest(dialog.whole);
    if (image.getSlice() == 1
        && sharpest > 0
        && image.getNSlices() == dialog.whole.info().slices()) {
      image.setZ(sharpest + 1);
    }
    return Form.ask(() -> dialog.form(title, sharpest, declined));
  }

  /** For a single plane, unless they would fill the memory, so that OK alone would be refused. */
  private boolean scalesAreCheap() {
    double values = (image.isRGB() ? 3.0 : 1.0) * image.getWidth() * image.getHeight();
    return image.getStackSize() == 1 && values * SCALE_BYTES < Runtime.getRuntime().maxMemory();
  }

  private Form form(String title, int sharpest, Runnable declined) {
    ImageInfo info = whole.info();
    Field scales = Field.of(Option.SCALES);
    List<Field> basic =
        new ArrayList<>(
            Arrays.asList(
                Groups.field(Option.STRENGTH),
                scalesAreCheap() ? scales.startingAt("true") : scales));
    basic.add(Field.of(Option.TEMPORAL).onlyIf(this::offersNeighbours));
    if (info.channels() > 1) {
      basic.add(Field.of(Option.CHANNELS).ofThisImage(""));
    }

    List<Field> advanced = Groups.fields(shown);
    advanced.forEach(field -> field.without(image.getTitle()));
    Form form = new Form(title, basic, advanced, this::check).withSettingsLoader();
    Preview preview = new Preview(image, whole, sharpest, form);
    JPanel header = new JPanel(new BorderLayout(0, 4));
    header.add(top(form, declined), BorderLayout.PAGE_START);
    header.add(preview.component(), BorderLayout.CENTER);
    form.setPreview(header);
    form.withMicroscope(whole);
    form.onRefresh(() -> describe(form, preview));
    form.whenClosed(preview::stop);
    return form;
  }

  private JPanel top(Form form, Runnable declined) {
    ImageInfo info = whole.info();
    Field pages =
        Field.of(Option.PAGES)
            .ofThisImage(info.slices() > 1 ? "slices" : info.frames() > 1 ? "frames" : "")
            .onlyIf(
                texts -> image.getStackSize() > 1 && (info.slices() == 1 || info.frames() == 1));
    Field region = Field.of(Deconvolution.REGION).onlyIf(texts -> hasSelection());
    // A box that is drawn from now on only aims the preview.
    region.startingAt(hasSelection() ? "selection" : "whole").ofThisImage(region.text());
    JPanel top = new JPanel(new BorderLayout(0, 2));
    JPanel switches = new JPanel(new FlowLayout(FlowLayout.LEADING, 0, 0));
    switches.add(form.adopt(Collections.singletonList(pages)));
    switches.add(form.adopt(Collections.singletonList(region)));
    top.add(intent, BorderLayout.PAGE_START);
    top.add(switches, BorderLayout.PAGE_END);
    if (declined != null || Run.of(image) != null || image.getProp("mhdm.version") != null) {
      JPanel offer = new JPanel(new BorderLayout(6, 0));
      JTextArea words = Form.text(1);
      words.setName("offer");
      words.setText(
          declined != null
              ? "You chose a result, so this is its original."
              : "This image is a result already. Restoring twice exaggerates: use its original.");
      offer.add(words, BorderLayout.CENTER);
      if (declined != null) {
        offer.add(
            Form.button(
                "Use the result",
                "Restore the result a second time, which exaggerates.",
                () -> {
                  declined.run();
                  form.cancel();
                }),
            BorderLayout.LINE_END);
      }
      top.add(offer, BorderLayout.CENTER);
    }
    return top;
  }

  /** Returns whether the fields' texts make the image a time-lapse for method auto. */
  private boolean offersNeighbours(Map<String, String> texts) {
    String pages = texts.getOrDefault(Option.PAGES.key(), "");
    boolean timeLapse =
        whole.info().frames() > 1 && (whole.info().slices() > 1 || !pages.equals("slices"));
    return (timeLapse || pages.equals("frames"))
        && Option.METHOD.parse(texts.get(Option.METHOD.key())) == Method.AUTO;
  }

  private boolean hasSelection() {
    return image.getRoi() != null && image.getRoi().isArea();
  }

  private void check(Map<String, String> options) {
    Deconvolution.takeRegion(options);
    new Input(whole, MacroOptions.settings(options));
  }

  private void describe(Form form, Preview preview) {
    String words;
    try {
      Map<String, String> options = form.values();
      boolean all = Deconvolution.takeRegion(options) || !hasSelection();
      Settings settings = MacroOptions.settings(options);
      ImageInfo info = new Input(whole, settings).info();
      Rectangle part = all ? null : ImageSource.selection(image);
      words =
          "OK restores "
              + (all
                  ? "all of "
                  : "the selected " + part.width + " x " + part.height + " pixels of ")
              + image.getTitle()
              + ": "
              + kind(info, settings, preview.found())
              + ".";
    } catch (MhdmException e) {
      words = "OK cannot restore " + image.getTitle() + " with these settings.";
    }
    if (!words.equals(intent.getText())) {
      intent.setText(words);
    }
  }

  /** The report is the preview's, or null. */
  private static String kind(ImageInfo info, Settings settings, Report found) {
    List<String> parts = new ArrayList<>();
    if (info.slices() > 1) {
      boolean planes =
          settings.get(Option.SLICE_BY_SLICE)
              || (found != null
                  && found.channels().stream().allMatch(channel -> channel.fwhm().length == 2));
      String family = found == null ? "" : found.channels().get(0).family();
      String microscope =
          info.optics().modality() != Modality.UNKNOWN
              ? Option.MODALITY.format(info.optics().modality())
              : family;
      parts.add(
          planes
              ? "plane by plane"
              : microscope.matches("widefield|confocal|spinning-disk|two-photon|light-sheet")
                  ? microscope + " volume"
                  : "volume");
      parts.add(info.slices() + " slices");
    } else {
      parts.add(info.frames() > 1 ? "time-lapse" : "one plane");
    }
    if (info.frames() > 1) {
      parts.add(
          info.frames()
              + " frames"
              + (settings.get(Option.TEMPORAL) ? ", each with its neighbours" : ""));
    }
    if (info.channels() > 1) {
      parts.add(
          (settings.isDefault(Option.CHANNELS) ? "" : settings.get(Option.CHANNELS).size() + " of ")
              + info.channels()
              + " channels");
    }
    return String.join(", ", parts);
  }
}
