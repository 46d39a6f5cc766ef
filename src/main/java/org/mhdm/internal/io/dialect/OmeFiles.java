package org.mhdm.internal.io.dialect;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.ome.OmeXml;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;

/**
 * The files of an OME-TIFF set, as its TiffData elements name them. Besides the one that the user
 * opened, only one is open at a time, since a set may have thousands.
 */
final class OmeFiles implements Closeable {
  private static final Pattern OWN_UUID = Pattern.compile("<(?:\\w+:)?OME\\s[^>]*UUID=\"([^\"]+)");

  private final TiffFile opened;
  private final String uuid;
  private final Map<Path, long[]> directories = new HashMap<>();
  private String openedName;
  private TiffFile other;

  /** The opened file's UUID may be empty. */
  OmeFiles(TiffFile opened, String uuid) {
    this.opened = opened;
    this.uuid = uuid;
    openedName = String.valueOf(opened.path().getFileName());
  }

  /** Where the images name one file alone it is this one, though it may have been renamed. */
  void recognise(List<OmeXml> images) {
    Set<String> names = new HashSet<>();
    boolean knownByUuid = false;
    for (OmeXml image : images) {
      for (OmeXml run : image.child("Pixels").children("TiffData")) {
        names.add(run.child("UUID").text("FileName"));
        knownByUuid |= !uuid.isEmpty() && run.child("UUID").content().equals(uuid);
      }
    }
    if (knownByUuid) {
      openedName = "";
    } else if (names.size() == 1) {
      openedName = names.iterator().next();
    }
  }

  boolean isOpened(OmeXml run) {
    OmeXml file = run.child("UUID");
    return !file.exists()
        || (!uuid.isEmpty() && file.content().equals(uuid))
        || (!openedName.isEmpty() && file.text("FileName").equals(openedName));
  }

  /** The names of the files that hold an image's planes. */
  static Set<String> names(OmeXml image) {
    return image.child("Pixels").children("TiffData").stream()
        .map(run -> run.child("UUID").text("FileName"))
        .filter(name -> !name.isEmpty())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns a member of a file's set, which must be there. */
  static Path beside(Path file, String name) throws IOException {
    Path path = named(file, name);
    if (!Files.isRegularFile(path)) {
      throw missing(name);
    }
    return path;
  }

  /**
   * Returns the path of a member. A description cannot send the reader out of its file's own
   * folder.
   */
  static Path named(Path file, String name) throws IOException {
    Path folder = file.toAbsolutePath().normalize().getParent();
    Path path = folder.resolve(name).normalize();
    if (!path.startsWith(folder)) {
      throw new IOException("its OME-XML names a file outside its folder: " + name);
    }
    return path;
  }

  static IOException missing(String name) {
    return new IOException("it is one of a set of OME files, and \"" + name + "\" is missing");
  }

  boolean isMissing(OmeXml run) throws IOException {
    return !isOpened(run)
        && !Files.isRegularFile(named(opened.path(), run.child("UUID").text("FileName")));
  }

  /** A member of the set. */
  Path sibling(String name) throws IOException {
    return beside(opened.path(), name);
  }

  /** The files besides the opened one that an image names, whether or not they are there. */
  List<Path> others(OmeXml image) {
    return image.child("Pixels").children("TiffData").stream()
        .filter(run -> !isOpened(run))
        .map(run -> run.child("UUID").text("FileName"))
        .distinct()
        .map(opened.path()::resolveSibling)
        .collect(Collectors.toList());
  }

  int pageCount(OmeXml run) throws IOException {
    try {
      return places(file(run), run).length;
    } catch (IOException e) {
      throw blamed(run, e);
    }
  }

  Page page(OmeXml run, int number) throws IOException {
    try {
      TiffFile file = file(run);
      long[] places = places(file, run);
      if (number < 0 || number >= places.length) {
        throw new IOException("it is incomplete: page " + (number + 1) + " is missing");
      }
      return new Page(new Directory(file, places[number]), number);
    } catch (IOException e) {
      throw blamed(run, e);
    }
  }

  @Override
  public void close() throws IOException {
    if (other != null) {
      other.close();
      other = null;
    }
  }

  private TiffFile file(OmeXml run) throws IOException {
    if (isOpened(run)) {
      return opened;
    }
    Path path = sibling(run.child("UUID").text("FileName"));
    if (other == null || !other.path().equals(path)) {
      close();
      other = new TiffFile(path);
    }
    return other;
  }

  private long[] places(TiffFile file, OmeXml run) throws IOException {
    long[] places = directories.get(file.path());
    if (places == null) {
      if (!isOpened(run)) {
        requireMember(file, run.child("UUID").content());
      }
      places = file.directories();
      directories.put(file.path(), places);
    }
    return places;
  }

  private static void requireMember(TiffFile file, String expected) throws IOException {
    Matcher own = OWN_UUID.matcher(file.first().text(Tag.DESCRIPTION));
    if (!expected.isEmpty() && own.find() && !own.group(1).equals(expected)) {
      throw new IOException("it belongs to another set of OME files");
    }
  }

  private IOException blamed(OmeXml run, IOException cause) {
    String name = run.child("UUID").text("FileName");
    String reason = Failures.reason(cause);
    return isOpened(run) || reason.contains(name)
        ? cause
        : new IOException("its OME set includes " + name + ", and " + reason);
  }
}
