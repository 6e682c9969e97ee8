# Fit a curve to invented data, pass it on, then read an error. Usage: Rscript fit.R [URL] [API_KEY]
library(httr)
library(jsonlite)

arguments <- commandArgs(trailingOnly = TRUE)
url <- if (length(arguments) > 0) arguments[1] else "http://127.0.0.1:8000"
key <- if (length(arguments) > 1) arguments[2] else ""

fishstock <- function(route, request) {
  # By default jsonlite rounds to four decimals, writes NA as "NA" and NULL as {}, and a data frame by rows.
  body <- toJSON(request, auto_unbox = TRUE, digits = NA, na = "null", null = "null", dataframe = "columns")
  # RETRY waits and tries again when the service is busy.
  response <- RETRY("POST", paste0(url, route), content_type_json(), add_headers("X-API-Key" = key),
                    body = body, terminate_on = setdiff(400:599, 503))
  answer <- fromJSON(content(response, "text", encoding = "UTF-8"))
  if (http_error(response)) stop(answer$code, ": ", answer$detail, call. = FALSE)
  for (message in answer$warnings$message) warning(message, call. = FALSE)
  answer
}

series <- data.frame(
  spawners = c(12, 18, 25, 33, 41, 52, 60, 74, 85, 97, 90),
  recruits = c(21, 33, 35, 48, 44, 55, 47, 52, 41, 43, NA)
)
fit <- fishstock("/v1/recruitment/fit", list(series = series, model = "ricker"))
cat(sprintf("alpha = %.6g\n", fit$curve$alpha))

points <- fishstock("/v1/reference-points/escapement", list(curve = fit$curve))
cat(sprintf("spawners at MSY = %.4g\n", points$spawners_msy))

tryCatch(
  fishstock("/v1/recruitment/fit", list(series = series, model = "rickers")),
  error = function(error) cat(conditionMessage(error), "\n")
)
