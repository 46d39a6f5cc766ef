package org.mhdm.internal.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.ChannelChoice;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** One or more images as the settings' method sees them, and their channels' samples. */
final class ImageSamples {
  /** The first image, with one slice where slices are restored alone. */
  final ImageInfo info;

  /** Whether a part of an image can be restored without the rest. */
  final boolean tileable;

  final List<Input> inputs = new ArrayList<>();
  final Samples blocks;

  private final Settings settings;
  private final Estimator estimator;

  ImageSamples(List<? extends PixelSource> images, Settings settings) {
    this.settings = settings;
    images.forEach(image -> inputs.add(new Input(image, settings)));
    ImageInfo first = inputs.get(0).info();
    info =
        settings.get(Option.SLICE_BY_SLICE)
            ? first.withSizes(first.width(), first.height(), 1, first.channels(), first.frames())
            : first;
    estimator = Methods.of(settings);
    tileable = estimator.isLocal() && settings.get(Option.BOUNDARY) == Boundary.MIRROR;
    blocks = new Samples(inputs, info.slices() == 1, !tileable, settings.get(Option.TEMPORAL));
  }

  /** Returns the channels that the settings ask to restore, counted from 0. */
  List<Integer> restoredChannels() {
    ChannelChoice choice = new ChannelChoice(settings, info.channels());
    return IntStream.range(0, info.channels())
        .filter(choice::has)
        .boxed()
        .collect(Collectors.toList());
  }

  /**
   * Reads a channel's samples, unless the heap is too small to fit on them.
   *
   * @param kernel as {@link Channel#kernel} returns it
   */
  SampledChannel read(int index, Volume kernel, Task task) {
    if (blocks.blockPixels() > Model.LARGEST_BLOCK) {
      throw new MhdmException(
          Model.untileable(settings)
              + " takes at most "
              + Model.LARGEST_BLOCK
              + " pixels in a plane or volume.");
    }
    Channel channel = new Channel(settings, info, index, kernel);
    double needed =
        Float.BYTES
            * (estimator.floatsPerPixel(channel) * blocks.blockPixels()
                + (double) (blocks.pixels() - blocks.blockPixels()));
    // A method that is not local keeps image-sized arrays for every channel.
    needed *= estimator.isLocal() ? 1 : info.channels() - index;
    needed =
        Math.max(
            needed,
            Float.BYTES * (double) (blocks.pixels() + blocks.blockPixels())
                + Memory.ofSmallArrays(estimator.bytesBesideSamples(blocks.size())));
    if (settings.get(Option.TEMPORAL)) {
      // The samples' averages, and their shares of the noise.
      needed += Float.BYTES * 2.0 * blocks.pixels();
    }
    Memory.require(
        needed,
        Memory.available(needed),
        tileable ? "Estimating the PSF" : Model.untileable(settings));
    List<Samples.Sample> chosen = blocks.read(index, task);
    return new SampledChannel(
        channel.sampledAt(
            chosen.stream().mapToInt(sample -> (int) sample.frames.place().min(2)).toArray()),
        chosen.stream().map(sample -> sample.block).collect(Collectors.toList()),
        settings.get(Option.TEMPORAL)
            ? chosen.stream().map(sample -> sample.frames).collect(Collectors.toList())
            : Collections.emptyList());
  }
}
