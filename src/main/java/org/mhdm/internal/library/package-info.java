/** Loads the libraries that have native code. */
package org.mhdm.internal.library;
