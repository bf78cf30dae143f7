# The peer of Beamscape's EM: two regressions of y on D, with a logistic prior in omega (paper eq. 7-33).
# Usage: Rscript flexmix.R FEATURES.csv. Prints the seconds spent in flexmix() alone, and the log-likelihood.
suppressMessages(library(flexmix))

links <- read.csv(commandArgs(trailingOnly = TRUE)[1])
# A good start, as Beamscape makes itself one: a random start would take flexmix longer.
start <- 1 + (links$omega > median(links$omega))
seconds <- system.time(
  fitted <- flexmix(y ~ d, data = links, cluster = start, concomitant = FLXPmultinom(~omega))
)[["elapsed"]]
cat(sprintf('{"seconds": %f, "logLikelihood": %f}\n', seconds, fitted@logLik))
