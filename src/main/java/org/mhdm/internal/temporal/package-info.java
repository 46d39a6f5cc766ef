/**
 * Averages a time-lapse's frame with its neighbours, where they agree within the noise. {@link
 * org.mhdm.internal.temporal.FrameAverage} is the way in.
 */
package org.mhdm.internal.temporal;
