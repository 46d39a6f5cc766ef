/** The entries of Plugins &gt; MHDM, each a subclass of the one adapter, {@code MenuCommand}. */
package org.mhdm.internal.imagej.menu;
