# Times the solver that the argument names. r_peers.py puts its inputs in the working directory.
# The file "answer" gets the least time so far, followed by the point.

input <- function(name) {
  file <- file(name, "rb")
  on.exit(close(file))
  shape <- readBin(file, "double", 2)
  matrix(readBin(file, "double", prod(shape)), shape[1], shape[2])
}

numbers <- function(name) as.vector(input(name))

sparse_input <- function(name) {
  entries <- input(name)
  Matrix::sparseMatrix(entries[, 1], entries[, 2], x = entries[, 3],
                       dims = numbers(paste0(name, ".shape")))
}

# Each of these loads its inputs, and returns the call to time.

quantile_fit <- function(fit, A, ...) {
  force(fit)
  force(A)
  b <- numbers("b")
  tau <- numbers("tau")
  function() fit(A, b, tau = tau, ...)$coefficients
}

sparse_quantile_fit <- function() {
  transposed <- Matrix::t(sparse_input("A"))
  loadNamespace("SparseM")
  A <- new("matrix.csr", ra = transposed@x, ja = transposed@i + 1L, ia = transposed@p + 1L,
           dimension = rev(dim(transposed)))
  quantile_fit(quantreg::rq.fit.sfn, A)
}

penalised_fit <- function() {
  fit <- glmnet::glmnet
  A <- input("A")
  b <- numbers("b")
  family <- if (numbers("binomial") == 1) "binomial" else "gaussian"
  penalty <- numbers("penalty")
  share <- numbers("share")
  threshold <- numbers("threshold")
  function() {
    fit(A, b, family, alpha = share, lambda = penalty, thresh = threshold,
        standardize = FALSE, intercept = FALSE)$beta
  }
}

solve <- switch(commandArgs(trailingOnly = TRUE),
  fn = quantile_fit(quantreg::rq.fit.fnb, input("A")),
  pfn = quantile_fit(quantreg::rq.fit.pfn, input("A")),
  sfn = sparse_quantile_fit(),
  glmnet = penalised_fit()
)
set.seed(1)
cat("ready\n")
flush(stdout())

times <- c()
while (length(times) < numbers("runs") && sum(times) < numbers("budget")) {
  began <- Sys.time()
  x <- solve()
  times <- c(times, as.double(Sys.time() - began, units = "secs"))
  writeBin(c(min(times), as.vector(x)), "partial")
  file.rename("partial", "answer")
}
