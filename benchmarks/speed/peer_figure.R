draw <- function(file) {
  figure <- jsonlite::read_json(file, simplifyVector = TRUE, simplifyDataFrame = FALSE)
  par(mar = c(3.5, 4, 2, 1), mgp = c(2.4, 0.7, 0), ps = 9, xaxs = "i", yaxs = "i")
  plot(NA, xlim = 0:1, ylim = 0:1, axes = FALSE, xlab = figure$x$title, ylab = figure$y$title)
  axis(1, figure$x$at, figure$x$labels)
  axis(2, figure$y$at, figure$y$labels, las = 1)
  for (shape in figure$shapes) {
    if (length(shape$x)) switch(shape$kind,
      area = polygon(shape$x, shape$y, col = "lightblue"),
      line = lines(shape$x, shape$y, col = "navy"),
      points = points(shape$x, shape$y, pch = 19, col = "navy"),
      text = text(shape$x, shape$y, shape$text)
    )
  }
  if (length(figure$legend)) legend(0, 1.15, figure$legend, lty = 1, horiz = TRUE, bty = "n", xpd = TRUE)
}
