# Each post's word n-grams. The arguments are n, then either "whistlerlib", or "without" and the stop words.
n <- as.integer(args[1])

link <- "https?://\\S+"
entity <- "[#@\uff03\uff20][\\p{L}\\p{M}\\p{N}_]+"
replace_any <- function(patterns, by, text) gsub(paste(patterns, collapse = "|"), by, text, perl = TRUE)

if (args[2] == "whistlerlib") {
  text <- replace_any(c(link, "<[^<>\\s]*>", entity), "", posts$text)
  text <- tm::removePunctuation(replace_any("\\bRT ?: ", "", text))
  text <- tm::removeNumbers(tm::removePunctuation(text, ucp = TRUE))
  stop_words <- tm::stopwords("spanish")
} else {
  leading <- function(pattern) paste0("(?<![\\p{L}\\p{M}\\p{N}])", pattern)
  trailing <- function(pattern) paste0(pattern, "(?![\\p{L}\\p{M}\\p{N}])")
  text <- replace_any(c(link, "pic\\.twitter\\.com/\\S+", leading(entity), "^RT\\b"), " ", posts$text)
  number <- leading(trailing("[\\p{N}\\p{M}]+"))
  text <- replace_any(c("[^\\p{L}\\p{M}\\p{N}']+", number), " ", chartr("\u2019", "'", text))
  text <- replace_any(c(leading("'"), trailing("'")), " ", text)
  stop_words <- args[-(1:2)]
}

by_post <- strsplit(tolower(text), "[\\s\\p{Z}]+", perl = TRUE)
words <- unlist(by_post)
is_kept <- !words %in% c("", stop_words)
rows <- rep(seq_along(by_post), lengths(by_post))[is_kept]
words <- words[is_kept]

# An n-gram starts at each word whose post still goes on n - 1 words later.
starts <- which(rows == rows[seq_along(rows) + n - 1])
data.frame(row = rows[starts], token = do.call(paste, lapply(seq_len(n) - 1, function(step) words[starts + step])))
