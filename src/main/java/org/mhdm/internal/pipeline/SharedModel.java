package org.mhdm.internal.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Settings;

/**
 * One PSF, stop and unit for the images of an experiment. Each image is checked against it, and
 * gets its own verdict. Immutable.
 */
public final class SharedModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The name in {@code run.json} of whether a channel was restored with the shared PSF: 1 or 0. */
  public static final String SHARES_PSF = "shares_psf";

  private final Model model;

  /** For each channel, the blur that most of the images show. */
  private final BlurSignature[] typical;

  /**
   * Fits on those of the images whose blur agrees with that of most.
   *
   * @param kernel as {@link Model#fit(List, Settings, PixelSource, Task)} takes it
   */
  public SharedModel(
      List<? extends PixelSource> images, Settings settings, PixelSource kernel, Task task) {
    List<BlurSignature[]> signatures = new ArrayList<>(Collections.nCopies(images.size(), null));

    task.report(0, "comparing the files");
    task.quiet()
        .sideBySide(
            images.size(),
            Memory.fitsAtOnce(images.size()),
            (i, own) -> signatures.set(i, signatures(images.get(i), settings, own)));
    typical = new BlurSignature[signatures.get(0).length];
    Arrays.setAll(
        typical,
        c ->
            BlurSignature.typicalOf(
                signatures.stream().map(own -> own[c]).collect(Collectors.toList())));
    List<PixelSource> agreeing = new ArrayList<>();
    for (int i = 0; i < images.size(); i++) {
      BlurSignature[] own = signatures.get(i);
      if (IntStream.range(0, own.length).allMatch(c -> own[c].contradiction(typical[c]) == null)) {
        agreeing.add(images.get(i));
      }
    }
    model = Model.fit(agreeing.isEmpty() ? images.subList(0, 1) : agreeing, settings, kernel, task);
  }

  /**
   * Returns the model for one image.
   *
   * @param alone fits the image alone, for the channels that contradict the shared PSF; null where
   *     those are to be restored with it all the same
   */
  public Model of(PixelSource image, Supplier<Model> alone, Task task) {
    ImageSamples samples = new ImageSamples(Collections.singletonList(image), model.settings());
    model.requireFitFor(samples.info);
    Model result = model;
    Model own = null;
    for (int c : samples.restoredChannels()) {
      Restorer restorer =
          model.restorer(c).adoptedBy(() -> samples.read(c, null, task), typical[c], task);
      String contradiction = restorer.findings().contradiction();
      boolean refused = model.restorer(c).findings().verdict() == Verdict.UNCHANGED;
      if (alone != null && (refused || contradiction != null)) {
        own = own == null ? alone.get() : own;
        result =
            result.withChannel(
                c, own, own.restorer(c), ofOwnPsf(own.findings().get(c), contradiction));
      } else {
        Findings found = model.completed(c, restorer.findings()).withEstimate(SHARES_PSF, 1);
        result =
            result.withChannel(
                c,
                model,
                restorer,
                contradiction == null ? found : found.with(forced(contradiction)));
      }
    }
    return result;
  }

  /** Marks the findings of a channel that was fitted alone. The contradiction may be null. */
  private static Findings ofOwnPsf(Findings own, String contradiction) {
    Findings marked = own.withEstimate(SHARES_PSF, 0);
    if (contradiction == null && own.verdict() == Verdict.UNCHANGED) {
      return marked;
    }
    return marked.with(
        Remark.harm(
            (contradiction == null ? "The other images gave no PSF to share" : contradiction)
                + ". It was fitted alone, so its result is not comparable with theirs.",
            "Check that it belongs to this experiment."));
  }

  private static Remark forced(String contradiction) {
    return Remark.harm(
        contradiction + ". It was restored with the shared PSF all the same.",
        "Leave out option shared_psf to give it its own.");
  }

  private static BlurSignature[] signatures(PixelSource image, Settings settings, Task task) {
    ImageSamples samples = new ImageSamples(Collections.singletonList(image), settings);
    BlurSignature[] signatures = new BlurSignature[samples.info.channels()];
    Arrays.fill(signatures, BlurSignature.NONE);
    Estimator estimator = Methods.of(settings);
    if (estimator.isLocal()) {
      samples
          .restoredChannels()
          .forEach(c -> signatures[c] = estimator.signature(samples.read(c, null, task), task));
    }
    return signatures;
  }
}
