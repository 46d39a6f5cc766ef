package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.model.MhdmException;

/**
 * Which files a batch takes and where they go. Immutable: each {@code with} method returns a copy.
 */
public final class BatchOptions implements Cloneable {
  final Path output;

  /** Null for every file that is named like an image. */
  String pattern;

  boolean subfolders;
  boolean sequence;

  /** From 1, or 0 for each. */
  int series;

  ImageReader reader = ImageReader.own();
  boolean sharedPsf;
  boolean separatePsfs;
  boolean overwrite;
  boolean gather;
  int shard = 1;
  int shards = 1;

  public BatchOptions(Path output) {
    this.output = output;
  }

  /**
   * In folders, takes only names that match a pattern with * and ?, in either case. Blank for any.
   */
  public BatchOptions withPattern(String pattern) {
    BatchOptions copy = copy();
    copy.pattern = pattern.trim().isEmpty() ? null : pattern.trim();
    return copy;
  }

  public BatchOptions withSubfolders(boolean subfolders) {
    BatchOptions copy = copy();
    copy.subfolders = subfolders;
    return copy;
  }

  /** Takes numbered files for the slices, channels and frames of one image. */
  public BatchOptions withSequence(boolean sequence) {
    BatchOptions copy = copy();
    copy.sequence = sequence;
    return copy;
  }

  /** Takes only this image of each file, counted from 1. Null for each. */
  public BatchOptions withSeries(Integer series) {
    if (series != null && series < 1) {
      throw new MhdmException("Option series counts from 1, so it cannot be " + series + ".");
    }
    BatchOptions copy = copy();
    copy.series = series == null ? 0 : series;
    return copy;
  }

  public BatchOptions withReader(ImageReader reader) {
    BatchOptions copy = copy();
    copy.reader = reader;
    return copy;
  }

  /** Estimates one PSF from several of the files, and uses it for all. */
  public BatchOptions withSharedPsf(boolean sharedPsf) {
    BatchOptions copy = copy();
    copy.sharedPsf = sharedPsf;
    return copy;
  }

  /** Fits each image alone, though it was taken like others in its folder, plate or file. */
  public BatchOptions withSeparatePsfs(boolean separatePsfs) {
    BatchOptions copy = copy();
    copy.separatePsfs = separatePsfs;
    return copy;
  }

  /** Replaces results of other inputs or settings. */
  public BatchOptions withOverwrite(boolean overwrite) {
    BatchOptions copy = copy();
    copy.overwrite = overwrite;
    return copy;
  }

  /** Also copies the restored images into one folder. */
  public BatchOptions withGather(boolean gather) {
    BatchOptions copy = copy();
    copy.gather = gather;
    return copy;
  }

  /** Takes every Nth file, starting at the Ith, for a text I/N. */
  public BatchOptions withShard(String text) {
    Matcher parts = Pattern.compile("(\\d{1,9})\\s*/\\s*(\\d{1,9})").matcher(text.trim());
    BatchOptions copy = copy();
    copy.shard = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    copy.shards = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (copy.shard < 1 || copy.shard > copy.shards) {
      throw new MhdmException("Option shard must be I/N with I from 1 to N, not \"" + text + "\".");
    }
    return copy;
  }

  private BatchOptions copy() {
    try {
      return (BatchOptions) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
