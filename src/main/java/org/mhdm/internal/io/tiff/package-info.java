/** The TIFF container: directories, pages, compression and samples, whatever they mean. */
package org.mhdm.internal.io.tiff;
