package org.mhdm.internal.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.mhdm.internal.io.disk.Failures;

/** The pages of a TIFF that hold its image: all but thumbnails, pyramid levels and masks. */
public final class PageChain implements PageStack.Pages {
  /** The bits of the subfile type for a reduced copy and for a mask. */
  private static final int AUXILIARY = 0b101;

  private final TiffFile file;
  private final long[] places;
  private final int[] numbers;

  /** Refuses a file in which any page is cut short, or that holds several images. */
  public PageChain(TiffFile file) throws IOException {
    this.file = file;
    places = file.directories();
    int[] all = unmarked();
    Page largest = page(all[0]);
    for (int i = 1; i < all.length; i++) {
      Page page = page(all[i]);
      largest = page.width > largest.width ? page : largest;
    }
    numbers = all.length == 1 ? all : shapedLike(largest, all);
  }

  public int count() {
    return numbers.length;
  }

  public boolean isLonePage() throws IOException {
    return count() == 1 && get(0).standsAlone();
  }

  @Override
  public Page get(int index) throws IOException {
    return page(numbers[index]);
  }

  private Page page(int number) throws IOException {
    return new Page(new Directory(file, places[number]), number);
  }

  /** The pages not marked as auxiliary, or all where all are. */
  private int[] unmarked() throws IOException {
    int[] found = new int[places.length];
    int count = 0;
    for (int number = 0; number < places.length; number++) {
      if ((new Directory(file, places[number]).number(Tag.SUBFILE_TYPE, 0) & AUXILIARY) == 0) {
        found[count++] = number;
      }
    }
    if (count == 0) {
      for (; count < places.length; count++) {
        found[count] = count;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** An unmarked page is a thumbnail where it is at most half as large, and alone in its size. */
  private int[] shapedLike(Page largest, int[] candidates) throws IOException {
    Set<Integer> thumbnailWidths = new HashSet<>();
    int[] found = new int[candidates.length];
    int count = 0;
    for (int number : candidates) {
      Page page = page(number);
      if (page.sameShape(largest)) {
        found[count++] = number;
      } else if (2 * page.width > largest.width + 1
          || 2 * page.height > largest.height + 1
          || !thumbnailWidths.add(page.width)) {
        throw Failures.needsFiji("its pages differ in size or type, so it holds several images");
      }
    }
    return Arrays.copyOf(found, count);
  }
}
