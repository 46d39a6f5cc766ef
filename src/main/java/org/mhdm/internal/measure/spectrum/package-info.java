/** An image's power by frequency, and the statistics of its pixels that a spectrum cannot show. */
package org.mhdm.internal.measure.spectrum;
