package org.mhdm.model;

import static org.mhdm.internal.text.Syntax.choice;
import static org.mhdm.internal.text.Syntax.flag;
import static org.mhdm.internal.text.Syntax.number;
import static org.mhdm.internal.text.Syntax.positive;
import static org.mhdm.internal.text.Syntax.whole;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.text.Media;
import org.mhdm.internal.text.Syntax;

/**
 * One setting of a run. These definitions serve the dialog, macros, scripts, the command line and
 * {@code run.json} alike. An option whose default is null is estimated, or not used, unless given.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
  static final Syntax<Double> PIXEL_SIDE = Syntax.length(1e-4, 1e4, "µm");

  private static final List<Option<?>> ALL = new ArrayList<>();

  public static final Option<Method> METHOD =
      new Option<>(
          "method", choice(Method.class), Method.AUTO, "Method", "How the image is restored.");
  public static final Option<Double> STRENGTH =
      new Option<>(
          "strength",
          number(0.25, 4),
          1.0,
          "Strength",
          "Below 1 is gentler and smoother; above 1 is sharper and noisier.");
  public static final Option<Family> FAMILY =
      new Option<>(
          "family",
          choice(Family.class),
          Family.AUTO,
          "Kind of blur",
          "The shape of PSF to fit. With auto, the data choose.");
  public static final Option<Boundary> BOUNDARY =
      new Option<>(
          "boundary",
          choice(Boundary.class),
          Boundary.MIRROR,
          "Borders",
          "What lies beyond the borders: the mirror image, or the opposite side. With mirror, method auto estimates what lies beyond them.");
  public static final Option<Double> NOISE =
      new Option<>(
          "noise",
          number(0, 1e30),
          null,
          "Noise",
          "Standard deviation of the noise, in the image's own units. Estimated if not given.");
  public static final Option<Boolean> DARK_SPECIMEN =
      new Option<>(
          "dark_specimen",
          flag(),
          false,
          "Dark specimen",
          "The specimen absorbs light, on a bright field. The light that it takes away is restored.");

  public static final Option<Corrections> CORRECTIONS =
      new Option<>(
          "corrections",
          choice(Corrections.class),
          Corrections.AUTO,
          "Corrections",
          "With none, no line lag, flicker, hot pixel or other defect is corrected or ignored, and a given PSF is never reversed.");

  public static final Option<Boolean> SCALES =
      new Option<>(
          "scales",
          flag(),
          false,
          "Show scales",
          "Also give the four stacks that build up the image and the PSF scale by scale.");
  public static final Option<Boolean> UNCERTAINTY =
      new Option<>(
          "uncertainty",
          flag(),
          false,
          "Uncertainty map",
          "Also give a map of the standard deviation that the noise leaves in each voxel. Restoring then takes five times as long.");
  public static final Option<Boolean> TEMPORAL =
      new Option<>(
          "temporal",
          flag(),
          false,
          "Use neighbouring frames",
          "In a time-lapse, average each frame with those around it wherever they agree within the noise. The frames are then no longer independent.");
  public static final Option<Boolean> SLICE_BY_SLICE =
      new Option<>(
          "slice_by_slice",
          flag(),
          false,
          "Slice by slice",
          "Restore each slice of a z-stack as a plane, with one PSF for all, and not as a volume.");
  public static final Option<List<Integer>> CHANNELS =
      new Option<>(
          "channels",
          Syntax.places(),
          null,
          "Only channels",
          "Restore only these channels, counted from 1, as in 1,3. The others are copied.");
  public static final Option<Pages> PAGES =
      new Option<>(
          "pages",
          choice(Pages.class),
          Pages.SLICES,
          "Pages are",
          "What the pages of a stack are. If given, it wins over the file's word.");

  public static final Option<Double> PIXEL_SIZE =
      new Option<>(
          "pixel_size",
          PIXEL_SIDE,
          null,
          "Pixel size (µm)",
          "The width of a pixel in micrometres, or its width and height as in 0.06/0.12. It wins over the file, and the result carries it.");
  public static final Option<Double> PIXEL_HEIGHT =
      new Option<>(
          "pixel_height",
          PIXEL_SIDE,
          null,
          "Pixel height (µm)",
          "The height of a pixel in micrometres, where that is not its width.");

  public static final Option<Double> Z_STEP =
      new Option<>(
          "z_step",
          Syntax.length(1e-4, 1e4, "µm"),
          null,
          "Z step (µm)",
          "The distance between slices in micrometres. It wins over the file, and the result carries it.");
  public static final Option<OutputType> OUTPUT_TYPE =
      new Option<>(
          "output_type",
          choice(OutputType.class),
          OutputType.FLOAT,
          "Output type",
          "32-bit, or the input's type with any clipping reported.");
  public static final Option<Double> OUTPUT_SCALE =
      new Option<>(
          "output_scale",
          number(1e-6, 1e6),
          1.0,
          "Output scale",
          "What the restored values are multiplied by, so that their peaks fit the input's type.");
  public static final Option<Format> FORMAT =
      new Option<>(
          "format",
          choice(Format.class),
          Format.IMAGEJ,
          "File format",
          "How the restored image is written to a file. A window is the same in any case.");
  public static final Option<Modality> MODALITY =
      new Option<>(
          "modality",
          choice(Modality.class),
          Modality.UNKNOWN,
          "Microscope",
          "A hint: the kind of microscope.");
  public static final Option<Double> NA =
      new Option<>(
          "na",
          number(0.01, 2),
          null,
          "Numerical aperture",
          "A hint: the objective's numerical aperture.");
  public static final Option<List<Double>> WAVELENGTH =
      new Option<>(
          "wavelength",
          Syntax.list(Syntax.length(100, 3000, "nm")),
          null,
          "Emission (nm)",
          "A hint: the emission wavelength in nanometres, for all channels or for each, as in 460/520.");
  public static final Option<Double> IMMERSION =
      new Option<>(
          "immersion",
          number(1, 2.5).or(Media::index, "a medium such as oil"),
          null,
          "Immersion index",
          "A hint: the immersion medium's refractive index.");
  public static final Option<Double> MEDIUM =
      new Option<>(
          "medium",
          number(1, 2.5).or(Media::index, "a medium such as water"),
          null,
          "Specimen's medium",
          "A hint: the refractive index of what the specimen lies in, where that is not the immersion's.");
  public static final Option<Double> PINHOLE =
      new Option<>(
          "pinhole",
          number(0.1, 10).endingIn("AU|Airy units?"),
          null,
          "Pinhole (AU)",
          "A hint: the diameter of a confocal microscope's or a spinning disk's pinhole, in Airy units.");
  public static final Option<List<Double>> EXCITATION =
      new Option<>(
          "excitation",
          Syntax.list(Syntax.length(100, 3000, "nm")),
          null,
          "Excitation (nm)",
          "A hint: the laser's wavelength in nanometres, for all channels or for each, as in 405/488.");
  public static final Option<String> PSF =
      new Option<>(
          "psf",
          Syntax.name(),
          null,
          "Known PSF",
          "An image of the PSF, such as a bead or an earlier psf.tif, for a run that is not blind.");
  public static final Option<List<Double>> PSF_SIGMA =
      new Option<>(
          "psf_sigma",
          Syntax.list(number(0.05, 200)),
          null,
          "Gaussian PSF (pixels)",
          "Use a Gaussian PSF of this standard deviation in pixels, for all axes or as in 1.5/1.5/3.");
  public static final Option<Boolean> PSF_OPTICS =
      new Option<>(
          "psf_optics",
          flag(),
          false,
          "PSF from the optics",
          "Use the PSF of a perfect lens, from the aperture, the wavelength and the calibration.");
  public static final Option<Boolean> ALIGN_CHANNELS =
      new Option<>(
          "align_channels",
          flag(),
          false,
          "Align channels",
          "Move each channel onto the first while it is restored, by the shift between the channels of the known PSF.");
  public static final Option<String> PHASE =
      new Option<>(
          "phase",
          Syntax.name(),
          null,
          "Kernel with known phase",
          "For the paper's blind methods: an image of a kernel whose phase is trusted. Its magnitude is estimated.");
  public static final Option<Double> LAMBDA =
      new Option<>(
          "lambda",
          positive(),
          1.4e-4,
          "Lambda",
          "The paper's first regularisation parameter for the image.");
  public static final Option<Double> MU =
      new Option<>(
          "mu",
          positive(),
          6.3e5,
          "Mu",
          "The paper's first regularisation parameter for the kernel.");
  public static final Option<Double> R =
      new Option<>(
          "r", number(0, 4), 1.0, "r", "The order of the paper's Sobolev norm on the image.");
  public static final Option<Double> S =
      new Option<>(
          "s", number(0, 4), 0.1, "s", "The order of the paper's Sobolev norm on the kernel.");
  public static final Option<Double> TAU =
      new Option<>(
          "tau",
          positive(),
          Math.sqrt(1.001),
          "Tau",
          "The paper's stop: when the squared residual is at most tau x noise^2 x pixels.");
  public static final Option<Double> INTENSITY_SCALE =
      new Option<>(
          "intensity_scale",
          positive(),
          null,
          "Intensity scale",
          "The pixel value that the paper's parameters see as 1. The image's maximum if not given.");
  public static final Option<Double> SHRINK =
      new Option<>(
          "shrink",
          number(1.05, 1000),
          4.0,
          "Shrink factor",
          "What the regularisation parameters are divided by at each step. Below 4 the paper's bound does not apply.");
  public static final Option<Integer> STEPS =
      new Option<>(
          "steps",
          whole(1, 500),
          null,
          "Fixed steps",
          "Take exactly this many steps, in place of the stopping rule.");
  public static final Option<Integer> MAX_STEPS =
      new Option<>(
          "max_steps",
          whole(1, 500),
          50,
          "Step limit",
          "Stop here, with a warning, if the stopping rule has not been met.");
  public static final Option<Integer> THREADS =
      new Option<>(
          "threads",
          whole(1, 4096),
          null,
          "Threads",
          "How many threads work. One for each processor if not given. The pixels do not depend on it.");
  public static final Option<String> DEVICE =
      new Option<>(
          "device",
          Syntax.device(),
          "cpu",
          "Device",
          "What restores the image: the processor, or a graphics card through OpenCL. opencl is the fastest card, and opencl:1 the next.");

  private final String key;
  private final Syntax<T> syntax;
  private final T defaultValue;
  private final String label;
  private final String help;

  private Option(String key, Syntax<T> syntax, T defaultValue, String label, String help) {
    this.key = key;
    this.syntax = syntax;
    this.defaultValue = defaultValue;
    this.label = label;
    this.help = help;
    ALL.add(this);
  }

  /** Every option, the most used first. */
  public static List<Option<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** The option with this key; an unknown key is an {@link MhdmException}. */
  public static Option<?> named(String key) {
    for (Option<?> option : ALL) {
      if (option.key.equals(key)) {
        return option;
      }
    }
    throw new MhdmException("There is no option \"" + key + "\".");
  }

  /** The name in macros and {@code run.json}. The command line writes - for _. */
  public String key() {
    return key;
  }

  public T defaultValue() {
    return defaultValue;
  }

  /** A few words for a dialog. */
  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** Whether it is only on or off. */
  public boolean isFlag() {
    return defaultValue instanceof Boolean;
  }

  /** The words that it takes; empty where it takes a number or any text. */
  public List<String> choices() {
    return syntax.choices();
  }

  /** Reads a value, with a decimal point or comma; bad text is an {@link MhdmException}. */
  public T parse(String text) {
    return syntax.read(key, text);
  }

  /** The text that {@link #parse} reads back as this very value, in any locale. */
  public String format(T value) {
    return syntax.write(value);
  }

  @Override
  public String toString() {
    return key;
  }
}
