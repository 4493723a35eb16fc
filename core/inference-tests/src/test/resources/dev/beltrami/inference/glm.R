# Simulates glm-data.csv, and writes R's estimates for it to glm-estimates.csv. Run it in this folder.
library(glmmTMB)
set.seed(1)
n <- 600
d <- data.frame(
  depth = round(runif(n, 50, 250)),
  soil = sample(c("clay", "loam", "sand"), n, replace = TRUE),
  logEffort = round(rnorm(n, 0, 0.4), 2),
  trials = sample(1:30, n, replace = TRUE))
f <- 1.6 - 0.008 * d$depth + c(clay = 0, loam = 0.5, sand = -0.4)[d$soil] + d$logEffort
d$gaussian <- signif(rnorm(n, f, 0.5), 5)
d$student <- signif(f + 0.5 * rt(n, 4), 5)
d$bernoulli <- rbinom(n, 1, plogis(f))
d$binomial <- rbinom(n, d$trials, plogis(f))
d$poisson <- rpois(n, exp(f))
d$negativeBinomial <- rnbinom(n, mu = exp(f), size = 1.8)
d$gamma <- signif(rgamma(n, shape = 2.5, scale = exp(f) / 2.5), 5)
d$logNormal <- signif(rlnorm(n, f, 0.7), 5)
d$tweedie <- signif(mgcv::rTweedie(exp(f), p = 1.4, phi = 2), 5)
write.csv(d, "glm-data.csv", row.names = FALSE, quote = FALSE)

model <- function(response) as.formula(paste(response, "~ depth + soil + offset(logEffort)"))
rows <- function(likelihood, name, value, error) data.frame(likelihood, name, value, error)
coefficients <- function(likelihood, fit) {
  table <- coef(summary(fit))
  if (is.list(table)) table <- table$cond
  rows(likelihood, c("intercept", "depth", "soil=loam", "soil=sand"), table[, 1], table[, 2])
}
# A parameter that is a function of glmmTMB's, with its error by the delta method.
parameter <- function(likelihood, name, fit, index, map) {
  at <- fit$sdr$par.fixed[[index]]
  derivative <- (map(at + 1e-6) - map(at - 1e-6)) / 2e-6
  rows(likelihood, name, map(at), abs(derivative) * sqrt(fit$sdr$cov.fixed[index, index]))
}

gaussian <- lm(model("gaussian"), d)
logNormal <- lm(model("log(logNormal)"), d)
student <- glmmTMB(model("student"), d, family = t_family,
                   start = list(psi = log(4)), map = list(psi = factor(NA)))
gamma <- glmmTMB(model("gamma"), d, family = Gamma("log"))
tweedie <- glmmTMB(model("tweedie"), d, family = glmmTMB::tweedie)
# glm.nb's errors come from the expected information, and glmmTMB's, like ours, from the observed.
negative <- glmmTMB(model("negativeBinomial"), d, family = nbinom2)
mass <- MASS::glm.nb(model("negativeBinomial"), d)
stopifnot(abs(coef(mass) - fixef(negative)$cond) < 1e-4)

write.csv(rbind(
  coefficients("gaussian", gaussian),
  rows("gaussian", "noise", sigma(gaussian)^2, sigma(gaussian)^2 * sqrt(2 / (n - 4))),
  coefficients("student", student),
  parameter("student", "noise", student, 5, function(x) (sigma(student) * exp(x - student$sdr$par.fixed[[5]]))^2),
  coefficients("bernoulli", glm(model("bernoulli"), binomial, d)),
  coefficients("binomial", glm(model("cbind(binomial, trials - binomial)"), binomial, d)),
  coefficients("poisson", glm(model("poisson"), poisson, d)),
  coefficients("negativeBinomial", negative),
  rows("negativeBinomial", "dispersion", mass$theta, mass$SE.theta),
  coefficients("gamma", gamma),
  parameter("gamma", "shape", gamma, 5, exp),
  coefficients("logNormal", logNormal),
  rows("logNormal", "sdLog", sigma(logNormal), sigma(logNormal) / sqrt(2 * (n - 4))),
  coefficients("tweedie", tweedie),
  parameter("tweedie", "dispersion", tweedie, 5, exp),
  parameter("tweedie", "power", tweedie, 6, function(x) 1 + plogis(x))
), "glm-estimates.csv", row.names = FALSE, quote = FALSE)
