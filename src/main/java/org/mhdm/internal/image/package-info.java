/** Pixels in memory, and hyperstacks that are read and written piece by piece. */
package org.mhdm.internal.image;
