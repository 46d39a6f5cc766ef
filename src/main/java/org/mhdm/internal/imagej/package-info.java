/** The bridge to ImageJ: its images, macro options, progress bar and windows. */
package org.mhdm.internal.imagej;
