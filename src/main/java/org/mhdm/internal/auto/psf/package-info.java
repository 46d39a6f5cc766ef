/**
 * Arrives at one PSF for a channel, with its error. The entry point is {@link
 * org.mhdm.internal.auto.psf.PsfSearch}. What is stated is held fixed, and the rest is weighed from
 * the spectrum, the covariance between slices, lone points, the image's other channels, and how
 * much blur the sharpest structure allows.
 */
package org.mhdm.internal.auto.psf;
