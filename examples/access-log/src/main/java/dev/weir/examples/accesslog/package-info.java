/** Counts the hits in a web server's access log, per user, path and status. */
@NullMarked
package dev.weir.examples.accesslog;

import org.jspecify.annotations.NullMarked;
