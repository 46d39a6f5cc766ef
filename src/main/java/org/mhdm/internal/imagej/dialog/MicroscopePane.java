package org.mhdm.internal.imagej.dialog;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import ij.Prefs;
import java.awt.BorderLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The microscope's fields, filled in from the file, with presets and a line on the sampling. */
final class MicroscopePane {
  private static final String PREFERENCE = "mhdm.presets";

  /** Common objectives: the name, the aperture and the immersion index. */
  private static final String[][] OBJECTIVES = {
    {"100x/1.45 oil", "1.45", "1.515"},
    {"60x/1.4 oil", "1.4", "1.515"},
    {"60x/1.3 silicone", "1.3", "1.406"},
    {"60x/1.2 water", "1.2", "1.333"},
    {"40x/0.95 air", "0.95", "1"},
    {"20x/0.75 air", "0.75", "1"}
  };

  /** A voxel up to so many times Nyquist's loses next to nothing. */
  private static final double SPARE = 1.2;

  private final Form form;
  private final PixelSource image;
  private final List<Field> fields = new ArrayList<>();
  private final JComboBox<String> presets = new JComboBox<>();
  private final JTextArea sampling = Form.text(4);

  /** The image is null in a dialog for a folder. */
  MicroscopePane(Form form, PixelSource image) {
    this.form = form;
    this.image = image;
    for (Option<?> option : Groups.MICROSCOPE) {
      Field field = image == null ? Field.of(option) : fill(Field.of(option), image.info());
      fields.add(
          field.onlyIf(
              texts ->
                  !option.equals(Option.Z_STEP) || image == null || image.info().planes() > 1));
    }
    sampling.setName("sampling");
    sampling.setColumns(24);
    presets.setName("preset");
    presets.setEditable(true);
    presets.setPrototypeDisplayValue("60x/1.3 silicone");
    presets.setToolTipText("Choose a preset, or type a name and press Save.");
    ((JComponent) presets.getRenderer()).putClientProperty("html.disable", true);
    all().keySet().forEach(presets::addItem);
    presets.setSelectedItem("");
    presets.addActionListener(event -> form.attempt(this::apply));
    if (image != null) {
      form.onRefresh(this::judge);
    }
  }

  /** Starts one of the microscope's fields at what the file says. */
  private static Field fill(Field field, ImageInfo info) {
    Optics optics = info.optics();
    Map<String, String> known = new HashMap<>();
    known.put(Option.MODALITY.key(), Option.MODALITY.format(optics.modality()));
    known.put(Option.NA.key(), Field.number(optics.aperture()));
    known.put(Option.IMMERSION.key(), Field.number(optics.index()));
    List<String> wavelengths =
        IntStream.range(0, info.channels())
            .mapToObj(c -> Field.number(optics.wavelength(c)))
            .collect(Collectors.toList());
    known.put(
        Option.WAVELENGTH.key(), wavelengths.contains("") ? "" : String.join("/", wavelengths));
    known.put(Option.PIXEL_SIZE.key(), Field.number(info.microns(0)));
    known.put(Option.Z_STEP.key(), info.hasZStep() ? Field.number(info.microns(2)) : "");
    return field.ofThisImage(known.get(field.key()));
  }

  JComponent component() {
    JPanel preset = new JPanel(new BorderLayout(6, 0));
    preset.add(new JLabel(" Preset"), BorderLayout.LINE_START);
    preset.add(presets, BorderLayout.CENTER);
    preset.add(
        Form.button(
            "Save",
            "Keep these values under the name that is typed.",
            () -> form.attempt(this::save)),
        BorderLayout.LINE_END);
    JPanel panel = new JPanel(new BorderLayout(0, 4));
    panel.setBorder(BorderFactory.createTitledBorder("Optics (blank: estimated)"));
    panel.add(preset, BorderLayout.PAGE_START);
    panel.add(form.adopt(fields), BorderLayout.CENTER);
    if (image != null) {
      panel.add(sampling, BorderLayout.PAGE_END);
    }
    return panel;
  }

  /** The microscope's limits by Nyquist, for the channel that needs the finest sampling. */
  private static String sampling(ImageInfo info, Settings settings) {
    Modality kind =
        info.optics().modality() == Modality.UNKNOWN
            ? Modality.WIDEFIELD
            : info.optics().modality();
    double pixel = Double.POSITIVE_INFINITY;
    double step = pixel;
    for (int c = 0; c < info.channels(); c++) {
      double[] limits = new Microscope(info, c, settings).lens(kind).nyquist();
      pixel = Math.min(pixel, limits[0] * info.microns(0));
      step = Math.min(step, limits[1] * info.microns(2));
    }
    if (Double.isNaN(pixel) || (info.slices() > 1 && !info.hasZStep())) {
      return "Give the aperture, the emission and the voxel size to see whether the sampling suffices.";
    }
    List<String> coarse = new ArrayList<>();
    if (info.microns(0) > SPARE * pixel) {
      coarse.add(String.format(Locale.ROOT, "pixels of %.2f µm", pixel));
    }
    if (info.slices() > 1 && info.microns(2) > SPARE * step) {
      coarse.add(String.format(Locale.ROOT, "z steps of %.2f µm", step));
    }
    return coarse.isEmpty()
        ? "The sampling suffices for this lens."
        : "The sampling is coarse: the finest detail of this lens needs "
            + String.join(" and ", coarse)
            + ". Haze is still removed.";
  }

  private void judge() {
    String words;
    try {
      Map<String, String> options = form.values();
      options
          .keySet()
          .retainAll(Option.all().stream().map(Option::key).collect(Collectors.toSet()));
      Settings settings = MacroOptions.settings(options);
      words = sampling(new Input(image, settings).info(), settings);
    } catch (MhdmException e) {
      words = "";
    }
    if (!words.equals(sampling.getText())) {
      sampling.setText(words);
    }
  }

  private void apply() {
    Map<String, String> values =
        MacroOptions.parse(all().getOrDefault(String.valueOf(presets.getSelectedItem()), ""));
    fields.stream()
        .filter(field -> values.containsKey(field.key()))
        .forEach(field -> field.setText(values.get(field.key())));
  }

  /** The z step is chosen anew for each stack, so it is no part of a microscope. */
  private void save() {
    String name = String.valueOf(presets.getEditor().getItem()).trim();
    if (name.isEmpty()) {
      throw new MhdmException("Type a name for the preset first.");
    }
    Map<String, String> values = new LinkedHashMap<>();
    fields.stream()
        .filter(field -> !field.text().isEmpty() && !field.key().equals(Option.Z_STEP.key()))
        .forEach(field -> values.put(field.key(), field.text()));
    MacroOptions.settings(values);
    if (!all().containsKey(name)) {
      presets.addItem(name);
    }
    JsonObject saved = saved();
    saved.addProperty(name, MacroOptions.format(values));
    Prefs.set(PREFERENCE, saved.toString());
  }

  /** Macro options by name, the user's own first. */
  private static Map<String, String> all() {
    Map<String, String> all = new LinkedHashMap<>();
    saved().entrySet().forEach(entry -> all.put(entry.getKey(), entry.getValue().getAsString()));
    for (String[] objective : OBJECTIVES) {
      all.putIfAbsent(objective[0], "na=" + objective[1] + " immersion=" + objective[2]);
    }
    return all;
  }

  private static JsonObject saved() {
    try {
      return JsonParser.parseString(Prefs.get(PREFERENCE, "{}")).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      return new JsonObject();
    }
  }
}
