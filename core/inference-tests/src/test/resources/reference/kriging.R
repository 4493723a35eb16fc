# Makes the kriging-*.csv files: simulated data, and what gstat and nlme make of them.
library(gstat)
library(nlme)
set.seed(1)
sites <- function(n) data.frame(
  x = round(runif(n, 0, 400), 2), y = round(runif(n, 0, 300), 2),
  elevation = round(runif(n, 200, 2500)), soil = sample(c("clay", "loam", "sand"), n, TRUE))
data <- sites(120)
new <- sites(8)
covariance <- 4 * exp(-as.matrix(dist(data[1:2])) / 60) + 0.3 * diag(120)
data$value <- round(15 - 0.0065 * data$elevation + 1.5 * (data$soil == "sand") + drop(t(chol(covariance)) %*% rnorm(120)), 3)
formula <- value ~ elevation + soil

# REML, with the exponential covariance and a nugget.
fit <- gls(formula, data, corExp(c(50, 0.1), ~ x + y, nugget = TRUE), method = "REML",
  control = glsControl(tolerance = 1e-12, msTol = 1e-14, opt = "optim"))
shape <- coef(fit$modelStruct$corStruct, unconstrained = FALSE)
variance <- fit$sigma^2 * (1 - shape[["nugget"]])
noise <- fit$sigma^2 * shape[["nugget"]]
# The first entry of nlme's approximate covariance is that of the range's logarithm.
estimates <- data.frame(
  name = c("intercept", "elevation", "soil=loam", "soil=sand", "lengthScale", "variance", "noise", "logEvidence"),
  value = c(coef(fit), shape[["range"]], variance, noise, logLik(fit)),
  error = c(sqrt(diag(vcov(fit))), shape[["range"]] * sqrt(fit$apVar[1, 1]), NaN, NaN, NaN))

# Universal kriging at those parameters. Its variance includes the nugget.
kriged <- krige(formula, ~ x + y, data, new, vgm(variance, "Exp", shape[["range"]], noise), debug.level = 0)
new$mean <- kriged$var1.pred
new$variance <- kriged$var1.var
left <- krige.cv(formula, ~ x + y, data, vgm(variance, "Exp", shape[["range"]], noise), verbose = FALSE)
data$zscore <- left$zscore
for (name in c("data", "new", "estimates")) {
  write.csv(get(name), paste0("kriging-", name, ".csv"), row.names = FALSE, quote = FALSE, na = "NaN")
}
