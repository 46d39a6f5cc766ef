/** How the values of options are written and read. */
package org.mhdm.internal.text;
