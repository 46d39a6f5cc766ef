package org.mhdm.internal.batch;

import java.io.Serializable;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.mhdm.model.MhdmException;

/** Numbered files that are the channels, slices and frames of one image. */
final class Sequence implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Fewer files with a bare number are more likely separate images. */
  private static final int MANY = 8;

  private final ArrayList<FileName> members = new ArrayList<>();

  /** What tells its name from that of the image's other channels, where it is apart from them. */
  private String suffix = "";

  /** Each file is in one of the sequences, perhaps alone, unless it is a stack's projection. */
  static List<Sequence> among(Collection<Path> files) {
    boolean wells =
        files.stream()
            .anyMatch(
                file -> String.valueOf(file.getFileName()).matches("(.*_)?[ABD-P]\\d\\d[_.].*"));
    Map<String, Sequence> found = new LinkedHashMap<>();
    for (Path file : files) {
      Path folder = file.toAbsolutePath().getParent();
      StringBuilder below = new StringBuilder(String.valueOf(file.getFileName()));
      for (;
          FileName.PLANE_FOLDER.matcher(String.valueOf(folder.getFileName())).matches();
          folder = folder.getParent()) {
        below.insert(0, folder.getFileName() + "/");
      }
      FileName name = new FileName(file, below.toString(), wells);
      found.computeIfAbsent(folder + "/" + name.key(), key -> new Sequence()).members.add(name);
    }
    return found.values().stream().flatMap(Sequence::byExtent).collect(Collectors.toList());
  }

  /**
   * A channel that was taken at one depth, or once, beside others that were not, is an image of its
   * own.
   */
  private Stream<Sequence> byExtent() {
    Map<String, List<FileName>> channels =
        members.stream()
            .collect(
                Collectors.groupingBy(
                    member -> value(member, 0), TreeMap::new, Collectors.toList()));
    // ImageXpress keeps a projection there, and else a channel's only plane.
    for (List<FileName> channel : channels.values()) {
      List<FileName> slices =
          channel.stream()
              .filter(member -> !member.file.matches("(?s).*ZStep_0[/\\\\][^/\\\\]*"))
              .collect(Collectors.toList());
      if (!slices.isEmpty() && slices.size() < channel.size()) {
        channel.clear();
        channel.addAll(slices);
      }
    }
    members.clear();
    channels.values().forEach(members::addAll);
    int[] most = {0, distinct(1).size(), distinct(2).size()};
    Map<Integer, Sequence> parts = new TreeMap<>();
    for (List<FileName> channel : channels.values()) {
      int flat = 0;
      for (int axis = 1; axis < 3; axis++) {
        int along = axis;
        // Of two, one is as likely missing.
        flat +=
            most[axis] > 2
                    && channel.stream().map(member -> value(member, along)).distinct().count() == 1
                ? axis
                : 0;
      }
      Sequence part = parts.computeIfAbsent(flat, key -> new Sequence());
      part.members.addAll(channel);
      part.suffix += flat == 0 ? "" : "-channel-" + channel.get(0).values[0];
    }
    return parts.size() == 1 ? Stream.of(this) : parts.values().stream();
  }

  List<String> files() {
    return members.stream()
        .map(member -> member.file)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  String name() {
    Path first = Paths.get(members.get(0).file).toAbsolutePath().normalize();
    String stem = members.get(0).stem();
    String name = stem.isEmpty() ? first.getParent().getFileName() + ".tif" : stem;
    int dot = name.lastIndexOf('.') < 0 ? name.length() : name.lastIndexOf('.');
    return name.substring(0, dot) + suffix + name.substring(dot);
  }

  boolean isGuessed() {
    return members.get(0).guessed;
  }

  /** Whether a user who did not ask for a sequence may have meant one. */
  boolean isLikely() {
    return members.size() >= (isGuessed() ? MANY : 2);
  }

  /**
   * The files by frame, slice and channel. A last frame that lacks a file is left out, unless it is
   * the only one. Any other gap is refused, with the missing file's name.
   */
  Path[][][] arrange() {
    List<FileName> channels = distinct(0);
    int[] first = new int[3];
    int[] step = new int[3];
    int[] count = {channels.size(), 0, 0};
    FileName[] least = new FileName[3];
    for (int axis = 1; axis < 3; axis++) {
      List<FileName> along = distinct(axis);
      least[axis] = along.get(0);
      first[axis] = least[axis].number(axis);
      int span = along.get(along.size() - 1).number(axis) - first[axis];
      for (FileName member : along) {
        step[axis] = ArithmeticUtils.gcd(step[axis], member.number(axis) - first[axis]);
      }
      // Two numbers alone do not show a step.
      step[axis] = along.size() > 2 ? step[axis] : 1;
      count[axis] = span / step[axis] + 1;
    }
    Map<List<Object>, FileName> places = new HashMap<>();
    for (FileName member : members) {
      FileName twin =
          places.put(Arrays.asList(value(member, 0), member.number(1), member.number(2)), member);
      if (twin != null) {
        throw new MhdmException(
            twin.file + " and " + member.file + " are the same plane of " + name() + ".");
      }
    }
    List<Path[][]> frames = new ArrayList<>();
    for (int t = 0; t < count[2]; t++) {
      List<Path[]> slices = new ArrayList<>();
      for (int z = 0; z < count[1]; z++) {
        Path[] planes = new Path[count[0]];
        int[] numbers = {0, first[1] + z * step[1], first[2] + t * step[2]};
        for (int c = 0; c < planes.length; c++) {
          least[0] = channels.get(c);
          FileName member = places.get(Arrays.asList(value(least[0], 0), numbers[1], numbers[2]));
          if (member == null && t > 0 && t == count[2] - 1) {
            return frames.toArray(new Path[0][][]);
          } else if (member == null) {
            throw new MhdmException(
                "The sequence "
                    + name()
                    + " has a gap: "
                    + least[0].with(least, numbers)
                    + " is missing.");
          }
          planes[c] = Paths.get(member.file);
        }
        slices.add(planes);
      }
      frames.add(slices.toArray(new Path[0][]));
    }
    return frames.toArray(new Path[0][][]);
  }

  /** A member for each value along an axis, in natural order. */
  private List<FileName> distinct(int axis) {
    Map<String, FileName> sorted = new TreeMap<>();
    members.forEach(member -> sorted.putIfAbsent(value(member, axis), member));
    return new ArrayList<>(sorted.values());
  }

  private static String value(FileName member, int axis) {
    String value = member.values[axis];
    return value.matches("\\d{1,9}")
        ? String.format(Locale.ROOT, "%09d", member.number(axis))
        : value;
  }
}
