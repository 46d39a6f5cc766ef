package org.mhdm.internal.image;

/** A hyperstack on the heap, with a volume for each channel and frame. It starts as zeros. */
public final class MemoryImage implements PixelSource, PixelSink {
  private final ImageInfo info;
  private final Volume[] volumes;

  public MemoryImage(ImageInfo info) {
    this.info = info;
    volumes = new Volume[info.channels() * info.frames()];
  }

  /** An uncalibrated image of one channel and frame, around these very pixels. */
  public static MemoryImage of(Volume pixels) {
    MemoryImage image =
        new MemoryImage(new ImageInfo(pixels.size(0), pixels.size(1), pixels.size(2), 1, 1));
    image.write(0, 0, image.info.box(), pixels);
    return image;
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  /** The stored pixels themselves. */
  public Volume volume(int channel, int frame) {
    int index = frame * info.channels() + channel;
    if (volumes[index] == null) {
      volumes[index] = info.box().newVolume();
    }
    return volumes[index];
  }

  @Override
  public Volume read(int channel, int frame, Box box) {
    return volume(channel, frame).crop(box);
  }

  @Override
  public void write(int channel, int frame, Box box, Volume pixels) {
    if (box.equals(info.box())) {
      volumes[frame * info.channels() + channel] = pixels;
    } else {
      volume(channel, frame).paste(box, pixels);
    }
  }
}
