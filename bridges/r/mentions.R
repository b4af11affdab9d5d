# Each post's mentions, in lower case. The argument "whistlerlib" keeps a full-width @, and looks inside links.
text <- tolower(posts$text)
if (!identical(args, "whistlerlib")) text <- gsub("https?://\\S+", " ", chartr("\uff20", "@", text), perl = TRUE)
regmatches(text, gregexpr("(?<![\\p{L}\\p{N}_])[@\uff20][a-z0-9_]+(?![\\p{L}\\p{N}_])", text, perl = TRUE))
