# CHOLMOD's side of `scripts/bench cholesky`, with the arguments and output of SparseBenchmarks.java.
suppressMessages(library(Matrix))
arguments <- commandArgs(trailingOnly = TRUE)
source <- file(file.path(arguments[2], "precision.bin"), "rb")
size <- readBin(source, "integer", 1, endian = "big")
starts <- readBin(source, "integer", size + 1, endian = "big")
columns <- readBin(source, "integer", starts[size + 1], endian = "big")
values <- readBin(source, "double", starts[size + 1], endian = "big")
close(source)
precision <- forceSymmetric(sparseMatrix(i = columns + 1, p = starts, x = values), "L")

seconds <- function(work) system.time(work)[["elapsed"]]
first <- seconds(factor <- Cholesky(precision, super = TRUE, LDL = FALSE))
best <- min(replicate(as.integer(arguments[4]), seconds(update(factor, precision))))
one <- min(replicate(3, seconds(solve(factor, rep(1, size)))))
right <- matrix(1, size, 32)
many <- min(replicate(3, seconds(solve(factor, right))))
answer <- c(2 * determinant(factor, sqrt = TRUE)$modulus, sum(solve(factor, rep(1, size))))
cat(sprintf("%.17g\n", c(first, best, answer, length(factor@x), one, many)), sep = "")
